package org.landloom.dataset.archive;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.ParquetOutput;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneBand;
import org.landloom.storage.Storage;

/** A file of the {@code pixels} table being written: the patches of one strip of a scene. */
public final class PixelFile implements AutoCloseable {
  /** The column of the land cover map. */
  public static final String REFERENCE_MAP = "reference_map";

  /** Readers hold a row group for each task, and decode it whole for one patch. */
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final String name;
  private final List<Band> columns;
  private final ParquetOutput output;

  /** Starts the file of the strip that begins at patch row {@code firstRow}. */
  public PixelFile(Storage storage, Path archive, Scene scene, int firstRow) {
    this.name = ArchiveLayout.pixels(scene.id(), firstRow);
    this.columns = columns(scene.bands().stream().map(SceneBand::band).toList());
    this.output =
        new ParquetOutput(
            storage,
            new Path(archive, name),
            schema(columns),
            ArchiveLayout.signature(name),
            ROW_GROUP_BYTES);
  }

  private static List<Band> columns(Collection<Band> bands) {
    return Stream.concat(bands.stream(), Stream.of(Band.SCL)).distinct().sorted().toList();
  }

  /** Returns the table's columns for some bands. SCL and the map are there even if always null. */
  static StructType schema(Collection<Band> bands) {
    StructType schema = new StructType().add("patch_id", DataTypes.StringType, false);
    for (Band band : columns(bands)) {
      schema = schema.add(band.name(), BandImage.TYPE);
    }
    return schema.add(REFERENCE_MAP, BandImage.TYPE);
  }

  /** Adds a patch. */
  public void write(String patchId, Map<Band, BandImage> bands, @Nullable BandImage referenceMap) {
    List<@Nullable Object> cells = new ArrayList<>();
    cells.add(patchId);
    for (Band band : columns) {
      BandImage image = bands.get(band);
      cells.add(image == null ? null : image.toRow());
    }
    cells.add(referenceMap == null ? null : referenceMap.toRow());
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
