package org.landloom.label.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.table.ParquetOutput;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.geometry.Footprint;
import org.landloom.label.join.FootprintOverlay;
import org.landloom.label.reference.LabelColumns;
import org.landloom.label.reference.LabelSettings;
import org.landloom.label.reference.LayerKind;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;
import scala.Tuple2;

/** Labels the footprints of a file, and writes all of them, covered or not, in their order. */
public final class LabelJob {
  /** The tasks whose lines are fetched at a time, which bounds the driver's memory. */
  private static final int MAX_WAVE = 16;

  /**
   * What to label, with what, and where to.
   *
   * @param polygons a layer other than CORINE and NUTS, whose columns start with {@code name}
   */
  public record Request(
      PolygonChoice footprints,
      LabelSettings labels,
      @Nullable PolygonChoice polygons,
      String name,
      String out,
      boolean overwrite) {

    /** Reads and checks the settings. */
    public static Request from(Settings settings) {
      Request request =
          new Request(
              PolygonChoice.from(settings, "footprints")
                  .orElseThrow(() -> settings.missing("footprints.path", "--footprints")),
              LabelSettings.from(settings),
              PolygonChoice.from(settings, "polygons").orElse(null),
              settings.text("polygons.name", "A name for the polygons"),
              settings.text("labels.out", "--out"),
              settings.flag("overwrite"));
      if (request.labels.corine() == null
          && request.labels.nuts() == null
          && request.polygons == null) {
        throw new BadInputException(
            "There is nothing to label with. Give --corine, --nuts or --polygons.");
      }
      return request;
    }
  }

  /** How many footprints were written, and how many of them have any label. */
  public record Result(long footprints, long labelled) implements Serializable {
    Result plus(Result other) {
      return new Result(footprints + other.footprints, labelled + other.labelled);
    }
  }

  private record Labelled<T>(T content, boolean covered) implements Serializable {
    static <T> Labelled<T> of(T content, List<Coverage> coverages) {
      boolean covered = false;
      for (Coverage coverage : coverages) {
        covered |= !coverage.ids().isEmpty();
      }
      return new Labelled<>(content, covered);
    }
  }

  private final SparkSession spark;
  private final Storage storage;
  private final Request request;
  private final Journal journal;

  /** Prepares to run. */
  public LabelJob(SparkSession spark, Request request, Journal journal) {
    this.spark = spark;
    this.storage = Storage.of(spark);
    this.request = request;
    this.journal = journal;
  }

  /** Runs the job. */
  public Result run() {
    Path out = storage.path(request.out());
    Optional<LineFormat> format = LineFormat.of(out);
    OutputPlace place = new OutputPlace(storage, out, request.overwrite());
    if (format.isPresent()) {
      place.checkFile();
    } else {
      place.checkFolder();
    }
    List<Reference> references = new ArrayList<>(request.labels().open(storage));
    if (request.polygons() != null) {
      references.add(
          StoredReference.open(
              storage, request.name(), LayerKind.CLASSES, request.polygons(), "polygons"));
    }
    LabelColumns columns = LabelColumns.standard(references, request.labels().minShare());
    StructType schema = columns.appendTo(new StructType().add("id", DataTypes.StringType, false));
    JavaRDD<Tuple2<Footprint, String>> footprints =
        FootprintFile.read(
            JavaSparkContext.fromSparkContext(spark.sparkContext()),
            storage,
            request.footprints(),
            journal);
    FootprintOverlay overlay =
        new FootprintOverlay(spark, references, request.labels().broadcastBudget(), journal);
    if (format.isEmpty()) {
      JavaRDD<Labelled<List<Object>>> rows =
          overlay.label(
              footprints,
              (id, coverages) -> Labelled.of(values(id, columns, coverages), coverages));
      return journal.stage("label and write", () -> writeParquet(rows, schema, place));
    }
    LineFormat text = format.get();
    List<String> names = List.of(schema.fieldNames());
    JavaRDD<Labelled<byte[]>> lines =
        overlay.label(
            footprints,
            (id, coverages) ->
                Labelled.of(
                    text.line(names, values(id, columns, coverages)).getBytes(UTF_8), coverages));
    return journal.stage("label and write", () -> writeText(lines, text.header(names), out));
  }

  private static List<Object> values(String id, LabelColumns columns, List<Coverage> coverages) {
    List<Object> values = columns.values(coverages);
    values.add(0, id);
    return values;
  }

  private Result writeText(JavaRDD<Labelled<byte[]>> lines, String header, Path out) {
    int partitions = lines.getNumPartitions();
    int wave = Math.min(MAX_WAVE, 4 * spark.sparkContext().defaultParallelism());
    Progress progress = journal.progress(partitions, "parts of the footprints");
    Result total = new Result(0, 0);
    try (PendingFile file = storage.create(out)) {
      file.write(header.getBytes(UTF_8));
      for (int first = 0; first < partitions; first += wave) {
        SortedMap<Integer, Tuple2<byte[], Result>> parts = new TreeMap<>();
        TaskResults.each(
            lines,
            IntStream.range(first, Math.min(partitions, first + wave)),
            part -> {
              ByteArrayOutputStream text = new ByteArrayOutputStream(1 << 20);
              Result counts = count(part, text::writeBytes);
              return new Tuple2<>(text.toByteArray(), counts);
            },
            (partition, part) -> {
              parts.put(partition, part);
              progress.advance(1);
            });
        for (Tuple2<byte[], Result> part : parts.values()) {
          file.write(part._1());
          total = total.plus(part._2());
        }
      }
      file.commit();
    }
    return total;
  }

  private Result writeParquet(
      JavaRDD<Labelled<List<Object>>> rows, StructType schema, OutputPlace place) {
    Storage files = storage;
    Path folder = place.clearFolder("part-\\d+\\.parquet|_SUCCESS");
    Progress progress = journal.progress(rows.getNumPartitions(), "parts of the footprints");
    List<Result> counts = new ArrayList<>();
    TaskResults.each(
        rows,
        part -> {
          Path path =
              new Path(
                  folder,
                  String.format(Locale.ROOT, "part-%05d.parquet", TaskContext.getPartitionId()));
          try (ParquetOutput file = new ParquetOutput(files, path, schema, Map.of(), 32 << 20)) {
            Result written = count(part, values -> file.write(RowFactory.create(values.toArray())));
            file.commit();
            return written;
          }
        },
        (partition, written) -> {
          counts.add(written);
          progress.advance(1);
        });
    storage.writeText(new Path(folder, "_SUCCESS"), "");
    return counts.stream().reduce(new Result(0, 0), Result::plus);
  }

  private static <T> Result count(Iterator<Labelled<T>> rows, Consumer<T> write) {
    long footprints = 0;
    long labelled = 0;
    while (rows.hasNext()) {
      Labelled<T> row = rows.next();
      write.accept(row.content());
      footprints++;
      labelled += row.covered() ? 1 : 0;
    }
    return new Result(footprints, labelled);
  }
}
