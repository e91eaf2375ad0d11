package org.landloom.dataset.archive;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.scene.sensor.SensorBand;

/** The share of shadow in an archive that does not store it, from the stored quality band. */
final class DerivedShadow {
  private DerivedShadow() {}

  /** Adds the column to {@code patches}. Spark reads no pixels for a query that does not use it. */
  static Dataset<Row> addTo(Dataset<Row> patches, Dataset<Row> pixels, ArchiveSchema schema) {
    Column share = functions.lit(null).cast(DataTypes.DoubleType);
    for (String band : schema.bands()) {
      QualityFlags flags = BandNames.column(band).map(SensorBand::flags).orElse(null);
      if (flags != null) {
        UDF1<@Nullable Row, @Nullable Double> shadow =
            cell -> cell == null ? null : of(BandImage.of(cell), flags);
        share =
            functions.coalesce(
                functions.udf(shadow, DataTypes.DoubleType).apply(pixels.col(band)), share);
      }
    }
    // Grouping tells Spark that the join adds no rows, and so can be left out.
    return patches.join(
        pixels.groupBy("patch_id").agg(functions.max(share).as(ArchiveSchema.SHADOW)),
        "patch_id",
        "left");
  }

  private static double of(BandImage image, QualityFlags flags) {
    return flags
        .count(image.channels().get(0), image.noData())
        .share(QualityFlags.Condition.SHADOW);
  }
}
