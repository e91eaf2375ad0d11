package org.landloom.analysis.phenology.image;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.analysis.phenology.fit.Reason;
import org.landloom.format.table.ParquetOutput;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Frame;
import org.landloom.grid.Window;

/**
 * Turns the chunks of one block of one raster into its part of the GeoTIFF, and a file of the
 * Parquet table.
 */
record SeasonOutput(TileStore store, Path out, Frame frame) implements Serializable {
  static final String TABLE = "seasons.parquet";
  private static final StructType SCHEMA = schema();
  private static final long GROUP_BYTES = 32 << 20;

  record Block(RunRecord.Raster raster, Window window, List<TileStore.Chunk> chunks)
      implements Serializable {}

  private static StructType schema() {
    StructType schema =
        new StructType()
            .add("x", DataTypes.IntegerType)
            .add("y", DataTypes.IntegerType)
            .add("longitude", DataTypes.DoubleType)
            .add("latitude", DataTypes.DoubleType)
            .add("year", DataTypes.IntegerType)
            .add("season", DataTypes.IntegerType);
    for (Parameter parameter : Parameter.ALL) {
      schema =
          schema.add(
              parameter.label(),
              parameter == Parameter.GOOD_SAMPLES ? DataTypes.IntegerType : DataTypes.FloatType);
    }
    return schema.add("reason", DataTypes.StringType);
  }

  CogLayout layout() {
    return CogLayout.ofMeasures(frame.grid(), frame.crs(), SeasonPlanes.BANDS);
  }

  CogPart.Receipt write(Block block) {
    RunRecord.Raster raster = block.raster;
    Path table =
        new Path(
            new Path(out, TABLE),
            "%s-%s-%s-%s.parquet"
                .formatted(
                    raster.year(), raster.season(), block.window.column(), block.window.row()));
    try (CogPart part =
            new CogPart(store.storage(), store.folder(), raster.file(), layout(), block.window);
        ParquetOutput rows =
            new ParquetOutput(store.storage(), table, SCHEMA, Map.of(), GROUP_BYTES)) {
      for (Window tile : block.window.tiles(CogLayout.TILE, CogLayout.TILE)) {
        SeasonPlanes planes = store.read(raster, tile, block.chunks);
        part.add(tile, planes.channels());
        for (int row = 0; row < tile.height(); row++) {
          writeRow(rows, raster, planes, tile, row);
        }
      }
      rows.commit();
      return part.commit();
    }
  }

  private void writeRow(
      ParquetOutput rows, RunRecord.Raster raster, SeasonPlanes planes, Window tile, int row) {
    int[] columns =
        IntStream.range(0, tile.width())
            .filter(column -> !planes.isBlank(row * tile.width() + column))
            .map(column -> tile.column() + column)
            .toArray();
    double[] places = frame.centres(columns, tile.row() + row);
    for (int i = 0; i < columns.length; i++) {
      int pixel = row * tile.width() + columns[i] - tile.column();
      Object[] cells =
          Arrays.copyOf(
              new Object[] {
                columns[i],
                tile.row() + row,
                places[2 * i],
                places[2 * i + 1],
                raster.year(),
                raster.season()
              },
              SCHEMA.length());
      if (planes.reason(pixel) == Reason.OK) {
        for (Parameter parameter : Parameter.ALL) {
          cells[6 + parameter.position()] = planes.get(parameter, pixel);
        }
        cells[6 + Parameter.GOOD_SAMPLES.position()] =
            (int) planes.get(Parameter.GOOD_SAMPLES, pixel);
      }
      cells[cells.length - 1] = planes.reason(pixel).label();
      rows.write(RowFactory.create(cells));
    }
  }
}
