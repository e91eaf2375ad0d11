package org.landloom.dataset.export;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Archive;
import org.landloom.label.legend.LabelColumn;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.legend.Legend;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Sedona;
import org.landloom.run.SparkRows;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import scala.collection.JavaConverters;

/** Picks the patches of an export: by the user's condition, then one per place, then by class. */
final class PatchSelection {
  private static final double CELL_DEGREES = 0.05;

  /** Less of a patch than this is the rounding of corners between neighbours, and not overlap. */
  private static final double LEAST_OVERLAP = 1e-4;

  private PatchSelection() {}

  /** Returns each patch as JSON for {@link SelectedPatch#parse}, beside its product and row. */
  static Dataset<Row> of(SparkSession spark, Archive archive, ExportSettings settings) {
    Dataset<Row> patches = archive.view(spark, "patches");
    if (settings.where() != null) {
      patches = where(patches, settings.where());
    }
    if (settings.onePerPlace()) {
      patches = onePerPlace(patches);
    }
    if (settings.perClass() > 0) {
      LabelLayer layer =
          settings
              .layerOf(archive)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          Storage.display(archive.root())
                              + " has no labels, which --per-class needs. Make it with --labels or"
                              + " --corine."));
      patches = balanced(patches, layer, settings.perClass(), archive.split().seed());
    }
    Map<String, String> options =
        Map.of(
            "ignoreNullFields",
            "false",
            "timeZone",
            "UTC",
            "timestampFormat",
            "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'");
    Column[] fields =
        Stream.of(archive.schema().exported().fieldNames())
            .map(SparkRows::column)
            .toArray(Column[]::new);
    return patches.select(
        functions.to_json(functions.struct(fields), options), col("product_id"), col("y"));
  }

  private static Dataset<Row> where(Dataset<Row> patches, String condition) {
    try {
      return patches.where(condition);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      String reason =
          e instanceof AnalysisException wrong
              ? wrong.getSimpleMessage().strip()
              : Causes.reason(e);
      throw new BadInputException("--where is not a condition on the view patches: " + reason, e);
    }
  }

  /** Where patches of one pass overlap, only those of the product with the first name stay. */
  private static Dataset<Row> onePerPlace(Dataset<Row> patches) {
    Sedona.enable(patches.sparkSession());
    Column cells =
        functions
            .udf(
                (UDF1<Geometry, long[]>) PatchSelection::cells,
                DataTypes.createArrayType(DataTypes.LongType))
            .apply(col("geometry"));
    Dataset<Row> placed =
        patches.select(
            col("patch_id"),
            col("product_id"),
            col("sensing_time"),
            col("geometry"),
            functions.explode(cells).as("cell"));
    Dataset<Row> repeated =
        placed
            .as("a")
            .join(
                placed.as("b"),
                expr(
                    "a.cell = b.cell AND a.sensing_time = b.sensing_time AND a.product_id >"
                        + " b.product_id"))
            .where(
                "ST_Area(ST_Intersection(a.geometry, b.geometry)) > "
                    + LEAST_OVERLAP
                    + " * ST_Area(a.geometry)")
            .select("a.patch_id");
    return patches.join(repeated, "patch_id", "left_anti");
  }

  private static long[] cells(Geometry outline) {
    LongStream.Builder cells = LongStream.builder();
    for (int part = 0; part < outline.getNumGeometries(); part++) {
      Envelope box = outline.getGeometryN(part).getEnvelopeInternal();
      for (long row = (long) Math.floor(box.getMinY() / CELL_DEGREES);
          row * CELL_DEGREES <= box.getMaxY();
          row++) {
        for (long column = (long) Math.floor(box.getMinX() / CELL_DEGREES);
            column * CELL_DEGREES <= box.getMaxX();
            column++) {
          cells.add(row * 100_000 + column);
        }
      }
    }
    return cells.build().toArray();
  }

  /**
   * Keeps a seeded sample of each split and main class: that with the largest share. CORINE goes by
   * its 19 groups, and drops patches without one. Patches that a user's layer does not touch count
   * as one more class.
   */
  private static Dataset<Row> balanced(
      Dataset<Row> patches, LabelLayer layer, int perClass, int seed) {
    boolean own = layer.isOwn();
    Column mainClass =
        functions
            .udf(
                (UDF1<scala.collection.Map<String, Double>, @Nullable String>)
                    shares -> mainClass(JavaConverters.mapAsJavaMap(shares), own),
                DataTypes.StringType)
            .apply(SparkRows.column(layer.column(LabelColumn.Content.SHARES)));
    Column draw = functions.xxhash64(col("patch_id"), functions.lit(seed));
    return patches
        .withColumn("main_class", mainClass)
        .where(col("main_class").isNotNull().or(functions.lit(own)))
        .withColumn(
            "place",
            functions
                .row_number()
                .over(Window.partitionBy("split", "main_class").orderBy(draw, col("patch_id"))))
        .where(col("place").leq(perClass))
        .drop("main_class", "place");
  }

  private static @Nullable String mainClass(Map<String, Double> shares, boolean own) {
    SortedMap<String, Double> sorted =
        own ? new TreeMap<>(shares) : Legend.CORINE.groupShares(shares);
    return sorted.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(null);
  }
}
