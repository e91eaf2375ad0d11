package org.landloom.scene;

import geotrellis.raster.Tile;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.ValidValues;

/**
 * Turns stored values into quantities or a mask. Types of 8 and 16 bits go through a table of all
 * their values.
 */
final class ValueTables {
  private record Key(
      SampleType type, Scaling scaling, ValidValues valid, @Nullable QualityFlags mask) {}

  private final Map<Key, double[]> tables = new HashMap<>();

  double[] quantity(Band band, Tile stored, double[] spare) {
    // Exporters declare a no-data value for all layers at once, which for flags may well mean
    // "clear".
    ValidValues valid = band.type().flags() == null ? band.valid() : ValidValues.ALL;
    return convert(new Key(SampleType.of(stored), band.scaling(), valid, null), stored, spare);
  }

  double[] mask(Band band, Tile stored, double[] spare) {
    return convert(
        new Key(SampleType.of(stored), Scaling.NONE, ValidValues.ALL, band.type().flags()),
        stored,
        spare);
  }

  private double[] convert(Key key, Tile stored, double[] spare) {
    if (key.type.bytes() > 2) {
      return compute(key, stored, spare);
    }
    return TileValues.lookUp(
        stored,
        tables.computeIfAbsent(
            key, unused -> compute(key, TileValues.everyValue(key.type), new double[0])),
        spare);
  }

  private static double[] compute(Key key, Tile stored, double[] spare) {
    double[] values =
        TileValues.toDoubles(
            stored,
            key.scaling.scale(),
            key.scaling.offset(),
            key.valid.excluded(),
            key.valid.min(),
            key.valid.max(),
            spare);
    for (int i = 0; key.mask != null && i < values.length; i++) {
      values[i] = !Double.isNaN(values[i]) && key.mask.isGood((int) values[i]) ? 1 : Double.NaN;
    }
    return values;
  }
}
