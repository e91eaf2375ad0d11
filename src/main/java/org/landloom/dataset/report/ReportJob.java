package org.landloom.dataset.report;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.PixelFiles;
import org.landloom.dataset.archive.PixelReader;
import org.landloom.format.polygons.Wkb;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.run.SparkRows;
import org.landloom.run.TaskResults;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/** Writes the report of an archive. Only counts and small pictures reach the driver. */
public final class ReportJob {
  /** Each task returns a whole map. */
  private static final int MAX_TASKS = 64;

  private ReportJob() {}

  /** Writes the page, and returns its size in bytes. */
  public static long run(SparkSession spark, Archive archive, OutputPlace place, Journal journal) {
    if (place.storage().status(place.path()).filter(FileStatus::isFile).isPresent()
        && !place.path().getName().matches("(?i).*\\.html?")) {
      throw new BadInputException(
          Storage.display(place.path())
              + " exists, and is not a report. Choose an --out that ends in .html.");
    }
    place.checkFile();
    Survey survey =
        journal.stage("count and map", () -> survey(archive.storedPatches(spark), archive));
    Map<String, String> pictures =
        journal.stage("draw the gallery", () -> pictures(spark, archive, survey));
    return journal.stage(
        "write the page",
        () -> {
          place
              .storage()
              .writeText(place.path(), new ReportPage(archive, survey, pictures).render().markup());
          return place.storage().existing(place.path()).getLen();
        });
  }

  static Survey survey(Dataset<Row> patches, Archive archive) {
    Path root = archive.root();
    List<ShownLayer> layers = ShownLayer.of(archive.manifest());
    double minShare = archive.manifest().settings().minShare();
    JavaRDD<Row> rows =
        patches
            .select(Survey.columns(layers).stream().map(SparkRows::column).toArray(Column[]::new))
            .javaRDD()
            .coalesce(MAX_TASKS);
    MapFrame.Extent extent = MapFrame.Extent.empty();
    TaskResults.each(
        rows,
        part -> {
          MapFrame.Extent own = MapFrame.Extent.empty();
          part.forEachRemaining(row -> own.add(Wkb.read(row.getAs(0), root, 0)));
          return own;
        },
        (partition, own) -> extent.add(own));
    MapFrame frame = MapFrame.around(extent);
    Survey survey = new Survey(frame, layers, minShare);
    TaskResults.each(
        rows,
        part -> {
          Survey own = new Survey(frame, layers, minShare);
          part.forEachRemaining(row -> own.add(row, Wkb.read(row.getAs(0), root, 0)));
          return own;
        },
        (partition, own) -> survey.add(own));
    return survey;
  }

  private static Map<String, String> pictures(SparkSession spark, Archive archive, Survey survey) {
    PixelFiles files = new PixelFiles(archive);
    Map<Path, Set<String>> wanted = new HashMap<>();
    for (Survey.Example example : survey.examples()) {
      Path file = files.entries().get(files.indexOf(example.productId(), example.y())).path();
      wanted.computeIfAbsent(file, unused -> new HashSet<>()).add(example.patchId());
    }
    Storage storage = archive.storage();
    List<String> bands = Thumbnails.bands(archive.schema().bands());
    List<ShownLayer> layers = survey.layers();
    List<String> columns =
        Stream.concat(bands.stream(), layers.stream().map(layer -> layer.map().column())).toList();
    Map<String, String> pictures = new HashMap<>();
    TaskResults.each(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(
                wanted.keySet().stream().map(Parcel::new).toList(),
                Math.max(1, Math.min(MAX_TASKS, wanted.size()))),
        part -> {
          Map<String, String> own = new HashMap<>();
          while (part.hasNext()) {
            Path file = part.next().open();
            try (PixelReader reader =
                new PixelReader(storage, file, requireNonNull(wanted.get(file)), columns)) {
              reader.forEachRemaining(
                  patch ->
                      own.put(patch.patchId(), Thumbnails.markup(patch.images(), bands, layers)));
            }
          }
          return own;
        },
        (partition, own) -> pictures.putAll(own));
    return pictures;
  }
}
