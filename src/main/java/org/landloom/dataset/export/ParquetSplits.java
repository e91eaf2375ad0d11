package org.landloom.dataset.export;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.BandImage;
import org.landloom.format.table.ParquetOutput;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.scene.CommonCells;
import org.landloom.storage.Json;

/**
 * Parquet files, each a shuffled sample of one split, as Hugging Face's datasets opens them. A row
 * has a patch's columns, the scaling of its bands, and each band and map as an array of rows.
 *
 * @param columns the patch's own
 */
record ParquetSplits(ExportContext context, Path out, StructType columns, List<Array> arrays)
    implements ShardFileLayout {
  static final String DATA = "data";

  private static final long ROW_GROUP_BYTES = 4 << 20;
  private static final DataType SCALING =
      DataType.fromDDL(
          "ARRAY<STRUCT<band: STRING, scale: DOUBLE, `offset`: DOUBLE, no_data: DOUBLE>>");

  /**
   * The column of a band or a map.
   *
   * @param cell int, float or double
   * @param side in pixels, or 0 if it is not the same in every row
   */
  record Array(String name, DataType cell, int side, int channels) implements Serializable {
    static Array of(String name, ImageForm form) {
      Set<SampleType> types =
          form.cells().stream().map(CommonCells.Stored::type).collect(Collectors.toSet());
      DataType cell =
          types.stream().noneMatch(SampleType::isFloating)
              ? DataTypes.IntegerType
              : types.contains(SampleType.FLOAT64) || types.contains(SampleType.INT32)
                  ? DataTypes.DoubleType
                  : DataTypes.FloatType;
      return new Array(name, cell, form.side(), form.channels());
    }

    DataType type() {
      DataType plane = DataTypes.createArrayType(DataTypes.createArrayType(cell, false), false);
      return channels == 1 ? plane : DataTypes.createArrayType(plane, false);
    }

    private List<?> value(BandImage image) {
      List<List<List<Object>>> planes = image.channels().stream().map(this::rows).toList();
      return channels == 1 ? planes.get(0) : planes;
    }

    private List<List<Object>> rows(Tile tile) {
      Object[] values = new Object[Tiles.size(tile)];
      DoubleFunction<Object> box =
          cell.equals(DataTypes.IntegerType)
              ? value -> (int) value
              : cell.equals(DataTypes.FloatType) ? value -> (float) value : value -> value;
      Arrays.setAll(values, i -> box.apply(Tiles.get(tile, i)));
      return ListUtils.partition(Arrays.asList(values), Tiles.width(tile));
    }
  }

  static ParquetSplits of(ExportContext context, Path out, Map<String, ImageForm> forms) {
    return new ParquetSplits(
        context,
        out,
        PlainColumns.of(context.schema().exported()),
        forms.entrySet().stream().map(form -> Array.of(form.getKey(), form.getValue())).toList());
  }

  /** Returns the pattern of a split's files, within the export. */
  static String files(String split) {
    return DATA + "/" + split + "-*.parquet";
  }

  private StructType schema() {
    StructType schema = columns.add("scaling", SCALING);
    for (Array array : arrays) {
      schema = schema.add(array.name, array.type());
    }
    return schema;
  }

  @Override
  public Path file(String shard) {
    return new Path(out, DATA + "/" + shard + ".parquet");
  }

  @Override
  public ShardWriter open(String shard) {
    ParquetOutput output =
        new ParquetOutput(context.storage(), file(shard), schema(), Map.of(), ROW_GROUP_BYTES);
    return new ShardWriter() {
      @Override
      public Optional<Listing> add(Sample sample) {
        List<@Nullable Object> cells = PlainColumns.cells(columns, sample.patch().row());
        cells.add(
            context.bands().names().stream()
                .filter(sample.images()::containsKey)
                .map(band -> scaling(band, sample.image(band)))
                .toList());
        for (Array array : arrays) {
          BandImage image = sample.images().get(array.name);
          cells.add(image == null ? null : array.value(image));
        }
        output.write(RowFactory.create(cells.toArray()));
        return Optional.of(
            Listing.of(sample, sample.patch().patchId(), sample.patch().labels(), context, 0));
      }

      @Override
      public long commit() {
        return output.commit().bytes();
      }

      @Override
      public void close() {
        output.close();
      }
    };
  }

  private static Row scaling(String band, BandImage image) {
    return RowFactory.create(
        band,
        image.scaling().scale(),
        image.scaling().offset(),
        Double.isNaN(image.noData()) ? null : image.noData());
  }

  @Override
  public void finish(Iterable<SortedMap<String, List<Listing>>> shards, DataCard card) {
    context
        .storage()
        .writeText(new Path(out, Croissant.FILE), Json.document(Croissant.of(card, schema())));
  }

  @Override
  public String header(DataCard card) {
    return HubHeader.of(card, schema(), arrays, !context.maps().isEmpty());
  }
}
