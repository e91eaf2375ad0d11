package org.landloom.scene.composite;

import geotrellis.raster.Tile;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.scene.Scaling;
import org.landloom.scene.sensor.Layer;
import org.landloom.scene.sensor.QualityFlags;

/**
 * Turns stored values into a layer's quantity. Types of 16 bits go through a table of all their
 * values.
 */
final class ValueTables {
  private record Key(
      SampleType type, Scaling scaling, Layer.Valid valid, @Nullable QualityFlags mask) {}

  private final Map<Key, double[]> tables = new HashMap<>();

  /**
   * Returns the quantity, with NaN where it is missing; in {@code spare} if that has the right
   * length.
   *
   * @param mask if set, good flags become 1 and the others NaN
   */
  double[] convert(Layer layer, @Nullable QualityFlags mask, Tile stored, double[] spare) {
    if (SampleType.of(stored).bytes() != 2) {
      return compute(layer, mask, stored, spare);
    }
    return TileValues.lookUp(
        stored,
        tables.computeIfAbsent(
            new Key(SampleType.of(stored), layer.scaling(), layer.valid(), mask),
            key -> compute(layer, mask, TileValues.everyValue(key.type), new double[0])),
        spare);
  }

  private static double[] compute(
      Layer layer, @Nullable QualityFlags mask, Tile stored, double[] spare) {
    double[] values = layer.values(stored, spare);
    for (int i = 0; mask != null && i < values.length; i++) {
      values[i] = !Double.isNaN(values[i]) && mask.isGood((int) values[i]) ? 1 : Double.NaN;
    }
    return values;
  }
}
