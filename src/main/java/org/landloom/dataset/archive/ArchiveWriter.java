package org.landloom.dataset.archive;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.GeoParquetFiles;
import org.landloom.format.table.ParquetOutput;
import org.landloom.grid.Crs;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.scene.Scene;
import org.landloom.storage.FolderLock;
import org.landloom.storage.Json;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * Adds products to an archive, each whole or not at all.
 *
 * <p>A product's files are published one by one, and count only once the manifest, which is
 * replaced in one step, lists them. Opening removes whatever a killed run left unlisted. No folder
 * is ever renamed, so this holds on S3 too.
 */
public final class ArchiveWriter implements AutoCloseable {
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final Storage storage;
  private final Path root;
  private final FolderLock lock;
  private final List<LabelLayer> given;
  private Manifest manifest;

  /** Locks the archive and starts from {@link #base}, for a run with the layers {@code given}. */
  public ArchiveWriter(
      OutputPlace place, Manifest wanted, List<LabelLayer> given, Journal journal) {
    this.given = given;
    this.storage = place.storage();
    this.root = place.path();
    this.lock = new FolderLock(storage, root, journal);
    try {
      this.manifest = base(place, wanted);
      save(manifest);
      removeUnlisted();
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /**
   * Returns the manifest that a run would extend, and changes nothing.
   *
   * @param wanted an empty manifest with the run's settings and references
   * @throws BadInputException if the place holds something else, or an archive made differently
   */
  public static Manifest base(OutputPlace place, Manifest wanted) {
    Optional<Manifest> found =
        place.overwrite() ? Optional.empty() : Manifest.read(place.storage(), place.path());
    if (found.isEmpty()) {
      place.checkFolder();
      Path file = new Path(place.path(), Manifest.FILE);
      if (place.storage().status(file).isPresent()
          && !place.storage().readText(file).contains("format_version")) {
        throw new BadInputException(
            Storage.display(file) + " is not an archive's. Choose another --out, or remove it.");
      }
      return wanted;
    }
    List<String> differences = found.get().differences(wanted);
    if (differences.isEmpty()) {
      return found.get().withChecksumsOf(wanted);
    } else if (found.get().done().isEmpty()) {
      return wanted;
    }
    throw new BadInputException(
        "%s was made with other settings: %s. Use the same, choose another --out, or add --overwrite."
            .formatted(Storage.display(place.path()), String.join("; ", differences)));
  }

  /** Tells whether a run would extend an archive that was begun without the layer {@code name}. */
  public static boolean lacks(OutputPlace place, String name) {
    return !place.overwrite()
        && Manifest.read(place.storage(), place.path())
            .filter(found -> !found.done().isEmpty() && found.reference(name).isEmpty())
            .isPresent();
  }

  /** Returns the archive's present content. */
  public Manifest manifest() {
    return manifest;
  }

  /** Commits a scene whose pixel files are written, and returns its entry. */
  public Product add(
      Scene scene,
      @Nullable InputEdition input,
      Crs crs,
      List<Patch> patches,
      SortedMap<DropReason, Long> dropped,
      List<StoredFile> pixels) {
    List<StoredFile> files = new ArrayList<>();
    ArchiveSchema columns = ArchiveSchema.of(manifest, List.of());
    StructType schema = columns.patches();

    List<Row> rows =
        patches.stream()
            .map(patch -> patch.toRow(scene, crs, manifest.settings(), columns, given))
            .toList();
    if (!patches.isEmpty()) {
      String name = ArchiveLayout.patches(scene.id());
      Map<String, String> footer = new TreeMap<>(GeoParquetFiles.footer(true, false));
      footer.putAll(ArchiveLayout.signature(name));
      try (ParquetOutput table =
          new ParquetOutput(storage, new Path(root, name), schema, footer, ROW_GROUP_BYTES)) {
        rows.forEach(table::write);
        lock.check();
        files.add(StoredFile.commit(name, table));
      }
    }
    files.addAll(pixels);
    Product product =
        new Product(
            scene.id(),
            scene.location(),
            Product.State.DONE,
            null,
            Product.Source.of(scene, crs),
            patches.size(),
            rows.stream().filter(row -> row.isNullAt(schema.fieldIndex("split"))).count(),
            dropped,
            files,
            input);
    save(withClassesOf(patches).with(product));
    return product;
  }

  /** A raster without a legend shows its classes only as patches are cut. */
  private Manifest withClassesOf(List<Patch> patches) {
    Manifest all = manifest;
    for (int position = 0; position < given.size(); position++) {
      LabelLayer layer = given.get(position);
      Set<String> codes = new HashSet<>();
      for (Patch patch : layer.isOwn() ? patches : List.<Patch>of()) {
        codes.addAll(patch.coverages().get(position).shares().keySet());
      }
      codes.removeIf(code -> requireNonNull(layer.map()).classes().ofCode(code).isPresent());
      all = all.withClasses(layer.name(), ClassTable.of(codes, layer.legend()).rows());
    }
    return all;
  }

  /** Records a failure, and removes the pixel files that the product's sound strips wrote. */
  public void fail(Product failure, List<StoredFile> pixels) {
    save(manifest.with(failure));
    pixels.forEach(file -> storage.delete(new Path(root, file.path())));
  }

  /** Removes what an executor that was lost during the run had begun to write. */
  public void finish() {
    lock.check();
    PendingFile.removeRemnants(storage, new Path(root, ArchiveLayout.PIXELS));
    lock.abortUploads(new Path(root, ArchiveLayout.PIXELS));
  }

  private void save(Manifest changed) {
    lock.check();
    storage.writeText(new Path(root, Manifest.FILE), Json.document(changed));
    manifest = changed;
  }

  private void removeUnlisted() {
    new Archive(storage, root, manifest, manifest.settings().split())
        .unlisted()
        .forEach(storage::delete);
  }

  @Override
  public void close() {
    lock.close();
  }
}
