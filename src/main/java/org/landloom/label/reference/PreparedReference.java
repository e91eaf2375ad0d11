package org.landloom.label.reference;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.format.polygons.GeoParquetFiles;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.grid.Crs;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;
import org.locationtech.jts.geom.Envelope;

/**
 * A layer that was repaired and sorted in space once, so that a run reads only the files and row
 * groups under its footprints. It gives the same labels as the file that it was made from.
 */
record PreparedReference(Storage storage, LabelLayer layer, Path folder, Index index)
    implements StoredReference {
  static final int FORMAT = 1;

  /** Completed last, and named so that Parquet readers pass over it. */
  static final String INDEX = "_reference.json";

  static final List<String> FIELDS = List.of("number", "id", "class");

  static final ResultKind KIND =
      ResultKind.of("reference", INDEX, "part-\\d+\\.parquet|" + Pattern.quote(INDEX));

  /** The index that the first release left when it was killed. */
  private static final String UNFINISHED = "{}\n";

  record Part(String file, long polygons, double xmin, double ymin, double xmax, double ymax)
      implements Serializable {}

  record Index(int format, String kind, Edition edition, List<Part> parts) {}

  static Optional<StoredReference> open(Storage storage, LabelLayer layer, Path folder) {
    Path file = new Path(folder, INDEX);
    String shown = Storage.display(folder);
    if (storage.existing(folder).isFile()) {
      return Optional.empty();
    } else if (ResultFolder.isUnfinished(storage, folder, KIND)) {
      throw unfinished(shown);
    } else if (storage.status(file).isEmpty()) {
      return Optional.empty();
    }
    Index index = Json.parse(Storage.display(file), storage.readText(file), Index.class);
    if (index.format() > FORMAT) {
      throw new BadInputException(
          shown + " was prepared by a newer landloom. Upgrade, or prepare it again.");
    } else if (index.format() < 1 || index.parts() == null) {
      throw unfinished(shown);
    } else if (!layer.equals(LabelLayer.CORINE)) {
      throw new BadInputException(
          "%s holds %s polygons, and was given as %s. Check the path."
              .formatted(shown, index.edition().name(), layer.name()));
    }
    return Optional.of(new PreparedReference(storage, layer, folder, index));
  }

  private static BadInputException unfinished(String shown) {
    return new BadInputException(
        shown + " was not prepared to the end. Run reference prepare again.");
  }

  static boolean isUnfinished(Storage storage, Path folder) {
    return storage.list(folder).stream()
        .map(FileStatus::getPath)
        .anyMatch(
            file -> file.getName().equals(INDEX) && storage.readText(file).equals(UNFINISHED));
  }

  @Override
  public Crs crs() {
    return new Crs(index.edition().crs());
  }

  @Override
  public String shown() {
    return Storage.display(folder);
  }

  @Override
  public boolean isRepaired() {
    return true;
  }

  @Override
  public Edition edition() {
    return index.edition();
  }

  @Override
  public List<Path> files() {
    return List.of(new Path(folder, INDEX));
  }

  @Override
  public JavaRDD<Entry> entries(JavaSparkContext spark, BoxFilter filter) {
    List<Path> files =
        index.parts().stream()
            .filter(
                part ->
                    filter.wants(new Envelope(part.xmin(), part.xmax(), part.ymin(), part.ymax())))
            .map(part -> Storage.child(folder, part.file()))
            .toList();
    GeoParquetFiles source = GeoParquetFiles.boxed(files, crs(), FIELDS);
    return new PolygonFile(folder, source, crs(), null)
        .features(spark, storage, FIELDS, filter)
        .map(
            feature ->
                new Entry(
                    Long.parseLong(requireNonNull(feature.values().get(0))),
                    Long.parseLong(requireNonNull(feature.values().get(1))),
                    feature.values().get(2),
                    feature.geometry()));
  }
}
