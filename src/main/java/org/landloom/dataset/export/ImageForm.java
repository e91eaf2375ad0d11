package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.collections4.MapUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.landloom.dataset.archive.Archive;
import org.landloom.grid.SampleType;
import org.landloom.run.SparkRows;
import org.landloom.scene.CommonCells;
import org.landloom.scene.sensor.BandNames;

/**
 * The one form that holds a band or a map of all selected products, as it is exported.
 *
 * @param cells each type and no-data value that it has
 * @param side in pixels; 0 if products differ in it, or some lack the image
 */
record ImageForm(Set<CommonCells.Stored> cells, int side, int channels) {
  private static final List<String> FIELDS = List.of("dtype", "no_data", "size", "channels");

  /** Returns the form of each band and map, in their order. No pixel is read for that. */
  static Map<String, ImageForm> of(
      SparkSession spark, Archive archive, ExportContext context, Census census) {
    Map<String, String> products = MapUtils.invertMap(census.examples());
    List<String> stored = List.of(archive.schema().pixels().fieldNames());
    Column[] fields =
        Stream.concat(
                Stream.of(functions.col("patch_id")),
                stored.stream()
                    .skip(1)
                    .flatMap(column -> FIELDS.stream().map(SparkRows.column(column)::getField)))
            .toArray(Column[]::new);
    List<Row> examples =
        archive
            .view(spark, "pixels")
            .where(functions.col("patch_id").isInCollection(products.keySet()))
            .select(fields)
            .collectAsList();
    Map<String, ImageForm> forms = new LinkedHashMap<>();
    for (String name : ListUtils.union(context.bands().names(), context.maps())) {
      Set<CommonCells.Stored> cells = new HashSet<>();
      Set<Integer> sides = new HashSet<>();
      int channels = 1;
      for (Row row : examples) {
        String column = context.columnsOf(requireNonNull(products.get(row.getString(0)))).get(name);
        int at = 1 + (stored.indexOf(column == null ? "" : column) - 1) * FIELDS.size();
        if (column == null || row.isNullAt(at)) {
          sides.add(0);
          continue;
        }
        cells.add(
            BandNames.isSpectral(name) && !context.settings().raw()
                ? new CommonCells.Stored(SampleType.UINT16, 0)
                : new CommonCells.Stored(
                    SampleType.named(row.getString(at)),
                    row.isNullAt(at + 1) ? Double.NaN : row.getDouble(at + 1)));
        sides.add(row.getInt(at + 2));
        channels = row.getInt(at + 3);
      }
      forms.put(
          name, new ImageForm(cells, sides.size() == 1 ? sides.iterator().next() : 0, channels));
    }
    return forms;
  }
}
