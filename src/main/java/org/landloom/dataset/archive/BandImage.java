package org.landloom.dataset.archive;

import geotrellis.raster.Tile;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Statistics;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Warp;
import org.landloom.scene.sensor.Scaling;

/**
 * One band of one patch, as a cell of the {@code pixels} table. It carries its own place and
 * scaling, so that a SQL function needs no other argument and the offset cannot be forgotten.
 *
 * @param noData NaN if no value stands for missing pixels
 */
public record BandImage(List<Tile> channels, int epsg, Grid grid, Scaling scaling, double noData) {
  /** The SQL type. */
  public static final StructType TYPE =
      StructType.fromDDL(
          "data BINARY, dtype STRING, size INT, channels INT, epsg INT, ulx DOUBLE, uly DOUBLE,"
              + " resolution DOUBLE, scale DOUBLE, `offset` DOUBLE, no_data DOUBLE");

  /** Reads a value of {@link #TYPE}. */
  public static BandImage of(Row row) {
    byte[] data = row.getAs(0);
    SampleType type = SampleType.named(row.getString(1));
    int size = row.getInt(2);
    List<Tile> channels =
        IntStream.range(0, row.getInt(3))
            .mapToObj(
                channel ->
                    Tiles.fromBytes(type, size, size, data, channel * size * size * type.bytes()))
            .toList();
    return new BandImage(
        channels,
        row.getInt(4),
        new Grid(
            row.getDouble(5), row.getDouble(6), row.getDouble(7), row.getDouble(7), size, size),
        new Scaling(row.getDouble(8), row.getDouble(9)),
        row.isNullAt(10) ? Double.NaN : row.getDouble(10));
  }

  /** Returns a value of {@link #TYPE}. */
  public Row toRow() {
    byte[] data = channels.stream().map(Tiles::toBytes).reduce(ArrayUtils::addAll).orElseThrow();
    return RowFactory.create(
        data,
        SampleType.of(channels.get(0)).label(),
        grid.columns(),
        channels.size(),
        epsg,
        grid.ulx(),
        grid.uly(),
        grid.cellWidth(),
        scaling.scale(),
        scaling.offset(),
        Double.isNaN(noData) ? null : noData);
  }

  /** Returns the same ground with so many pixels a side, each the nearest of these. */
  public BandImage withSide(int side) {
    if (side == grid.columns()) {
      return this;
    }
    Frame stored = new Frame(grid, Crs.epsg(epsg));
    Grid other = grid.withSize(side, side);
    Warp warp = new Warp(stored, new Frame(other, stored.crs()));
    return new BandImage(
        channels.stream().map(tile -> warp.apply(tile, grid.all(), 0)).toList(),
        epsg,
        other,
        scaling,
        noData);
  }

  /** Summarises all channels. */
  public Statistics statistics() {
    return channels.stream()
        .map(pixels -> TileValues.statistics(pixels, noData))
        .reduce(Statistics::plus)
        .orElseThrow();
  }

  /** Tells whether a stored value stands for a missing pixel. */
  public boolean isMissing(double value) {
    return Double.isNaN(value)
        || value
            == (SampleType.of(channels.get(0)) == SampleType.FLOAT32 ? (float) noData : noData);
  }
}
