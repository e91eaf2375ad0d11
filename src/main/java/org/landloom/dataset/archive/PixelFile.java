package org.landloom.dataset.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.ParquetOutput;
import org.landloom.scene.Scene;
import org.landloom.storage.Storage;

/** A file of the {@code pixels} table being written: the patches of one scene in one block. */
public final class PixelFile implements AutoCloseable {
  /** Readers hold a row group for each task, and decode it whole for one patch. */
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final String name;
  private final StructType columns;
  private final ParquetOutput output;

  /** Starts the file of the block that begins at patch row {@code firstRow}. */
  public PixelFile(Storage storage, Path archive, ArchiveSchema schema, Scene scene, int firstRow) {
    this.name = ArchiveLayout.pixels(scene.id(), firstRow);
    this.columns = schema.pixels();
    this.output =
        new ParquetOutput(
            storage,
            new Path(archive, name),
            columns,
            ArchiveLayout.signature(name),
            ROW_GROUP_BYTES);
  }

  /** Adds a patch, with its bands and class maps by column. A column without an image is null. */
  public void write(String patchId, Map<String, BandImage> images) {
    List<@Nullable Object> cells = new ArrayList<>();
    for (String column : columns.fieldNames()) {
      BandImage image = images.get(column);
      cells.add(cells.isEmpty() ? patchId : image == null ? null : image.toRow());
    }
    output.write(RowFactory.create(cells.toArray()));
  }

  /** Publishes the file, unless it has no patch. It joins the archive with its product's commit. */
  public Optional<StoredFile> commit() {
    return output.rows() == 0 ? Optional.empty() : Optional.of(StoredFile.commit(name, output));
  }

  @Override
  public void close() {
    output.close();
  }
}
