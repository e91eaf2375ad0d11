package org.landloom.scene;

import geotrellis.raster.DataType;
import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.scene.sensor.Scaling;

/**
 * The one cell type of a stack of bands, and how bands are brought into it.
 *
 * @param noData NaN for none, or for floats their own
 */
public record CommonCells(SampleType type, double noData, boolean reflectance)
    implements Serializable {
  /** How a band is stored. */
  public record Stored(SampleType type, double noData) {}

  /**
   * Returns the bands' own type if they agree, and else the smallest that keeps their values apart
   * from no-data.
   */
  public static CommonCells of(Collection<Stored> bands, boolean reflectance) {
    Set<SampleType> types = bands.stream().map(Stored::type).collect(Collectors.toSet());
    Set<Double> missing = bands.stream().map(Stored::noData).collect(Collectors.toSet());
    if (types.contains(SampleType.UINT16) || types.contains(SampleType.INT16)) {
      types.remove(SampleType.UINT8);
    }
    if (reflectance) {
      return new CommonCells(SampleType.FLOAT32, Double.NaN, true);
    } else if (types.size() == 1 && missing.size() == 1) {
      return new CommonCells(types.iterator().next(), missing.iterator().next(), false);
    } else if (types.contains(SampleType.FLOAT64) || types.contains(SampleType.INT32)) {
      return new CommonCells(SampleType.FLOAT64, Double.NaN, false);
    }
    return types.contains(SampleType.FLOAT32)
        ? new CommonCells(SampleType.FLOAT32, Double.NaN, false)
        : new CommonCells(SampleType.INT32, Integer.MIN_VALUE, false);
  }

  /** Returns it as GeoTrellis names it. */
  public DataType cellType() {
    return Tiles.withNoData(Tiles.blank(type, 1, 1), noData).cellType();
  }

  /** Returns a band's stored values in this type. */
  public Tile convert(Tile stored, Scaling scaling, double ownNoData) {
    if (reflectance) {
      return Tiles.withNoData(
          Tiles.of(
              TileValues.toFloats(stored, scaling.scale(), scaling.offset(), ownNoData),
              Tiles.width(stored),
              Tiles.height(stored)),
          Double.NaN);
    }
    Tile own = Tiles.withNoData(stored, ownNoData);
    return own.cellType().equals(cellType()) ? own : own.convert(cellType());
  }
}
