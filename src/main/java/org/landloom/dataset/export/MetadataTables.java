package org.landloom.dataset.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.ParquetOutput;
import org.landloom.storage.Storage;

/**
 * reBEN's two tables, sorted by id: one of clean patches, and one of those with snow, cloud or
 * shadow. The columns of the user's layers follow reBEN's own.
 */
final class MetadataTables {
  static final String CLEAN = "metadata.parquet";
  static final String FLAGGED = "metadata_for_patches_with_snow_cloud_or_shadow.parquet";

  private static final long ROW_GROUP_BYTES = 32 << 20;
  private static final StructType SCHEMA =
      StructType.fromDDL(
          "patch_id STRING, labels ARRAY<STRING>, split STRING, country STRING, s1_name STRING,"
              + " s2v1_name STRING, contains_seasonal_snow BOOLEAN, contains_cloud_or_shadow"
              + " BOOLEAN");

  private MetadataTables() {}

  static void write(
      ExportContext context, Path out, Iterable<SortedMap<String, List<Listing>>> products) {
    Storage storage = context.storage();
    StructType own = PlainColumns.of(context.ownColumns());
    StructType schema = SCHEMA.merge(own, true);
    try (ParquetOutput clean =
            new ParquetOutput(storage, new Path(out, CLEAN), schema, Map.of(), ROW_GROUP_BYTES);
        ParquetOutput flagged =
            new ParquetOutput(storage, new Path(out, FLAGGED), schema, Map.of(), ROW_GROUP_BYTES)) {
      for (SortedMap<String, List<Listing>> product : products) {
        for (Listing patch : Listing.sorted(product)) {
          List<@Nullable Object> cells = new ArrayList<>();
          Collections.addAll(
              cells,
              patch.name(),
              patch.labels(),
              patch.split(),
              patch.country(),
              null,
              patch.v1Name(),
              patch.snow(),
              patch.cloud());
          cells.addAll(PlainColumns.cells(own, patch.columns()));
          (patch.flagged() ? flagged : clean).write(RowFactory.create(cells.toArray()));
        }
      }
      flagged.commit();
      clean.commit();
    }
  }
}
