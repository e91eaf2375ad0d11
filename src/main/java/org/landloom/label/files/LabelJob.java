package org.landloom.label.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.landloom.format.table.ParquetOutput;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.join.FootprintOverlay;
import org.landloom.label.legend.Legend;
import org.landloom.label.reference.LabelColumns;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.storage.FileLocation;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFile;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;
import org.landloom.storage.result.WorkFolder;
import scala.Tuple2;

/**
 * Labels the footprints of a file, and writes all of them, covered or not, in their order. Each
 * part of the footprints is kept as it is finished, so a killed run goes on.
 */
public final class LabelJob {
  private static final String SUCCESS = "_SUCCESS";
  private static final ResultKind KIND =
      ResultKind.of("label", SUCCESS, "part-\\d+\\.parquet|" + SUCCESS);
  private static final long ROW_GROUP_BYTES = 32 << 20;

  /** The tasks whose lines are fetched at a time, which bounds the driver's memory. */
  private static final int MAX_WAVE = 16;

  /**
   * How many footprints were written.
   *
   * @param covered by each layer, in their order
   */
  public record Counts(long footprints, List<Long> covered) implements Serializable {
    Counts plus(Counts other) {
      return new Counts(
          footprints + other.footprints,
          IntStream.range(0, covered.size())
              .mapToObj(layer -> covered.get(layer) + other.covered.get(layer))
              .toList());
    }
  }

  /** The counts, and the names of the layers. */
  public record Result(Counts counts, List<String> layers) {}

  private record Labelled<T>(T content, BitSet covered) implements Serializable {
    static <T> Labelled<T> of(T content, List<Coverage> coverages) {
      BitSet covered = new BitSet();
      for (int layer = 0; layer < coverages.size(); layer++) {
        covered.set(layer, !coverages.get(layer).ids().isEmpty());
      }
      return new Labelled<>(content, covered);
    }
  }

  /** A Parquet file, which lies in the result and not among the parts, with its size. */
  private record Written(Counts counts, long bytes) implements Serializable {}

  /** Turns a footprint's values into what is written. */
  private interface Form<R> extends Function<List<Object>, R>, Serializable {}

  private final SparkSession spark;
  private final Storage storage;
  private final LabelFileSettings settings;
  private final Journal journal;
  private final List<StoredReference> references;
  private final LabelColumns columns;
  private final StructType schema;

  private LabelJob(SparkSession spark, LabelFileSettings settings, Journal journal) {
    this.spark = spark;
    this.storage = Storage.of(spark);
    this.settings = settings;
    this.journal = journal;
    this.references = settings.references(storage, journal);
    this.columns =
        LabelColumns.standard(Reference.layers(references), settings.labels().minShare());
    this.schema = columns.appendTo(new StructType().add("id", DataTypes.StringType, false));
  }

  /** Runs the job. */
  public static Result run(SparkSession spark, LabelFileSettings settings, Journal journal) {
    OutputPlace place = settings.out().on(Storage.of(spark));
    Optional<LineFormat> format = LineFormat.of(place.path());
    if (format.isEmpty()) {
      ResultFolder.check(place, KIND);
    }
    LabelJob job = new LabelJob(spark, settings, journal);
    Counts counts =
        format.isEmpty()
            ? ResultFolder.run(place, KIND, job.plan(), journal, job::writeParquet)
            : ResultFile.run(
                place,
                job.plan(),
                journal,
                work -> job.writeText(format.get(), work, place.path()));
    return new Result(
        counts, job.references.stream().map(reference -> reference.layer().name()).toList());
  }

  private Plan plan() {
    List<Path> files = new ArrayList<>(FootprintFile.files(storage, settings.footprints()));
    references.forEach(reference -> files.addAll(reference.files()));
    List<String> legends =
        references.stream()
            .flatMap(reference -> Stream.ofNullable(reference.layer().legend()))
            .map(Legend::checksum)
            .toList();
    return settings.out().plan(storage, files, settings.out().settings(), legends);
  }

  private <R> JavaRDD<Labelled<R>> label(Form<R> form) {
    LabelColumns own = columns;
    return new FootprintOverlay(spark, references, settings.labels().broadcastBudget(), journal)
        .label(
            FootprintFile.read(
                JavaSparkContext.fromSparkContext(spark.sparkContext()),
                storage,
                settings.footprints(),
                journal),
            (id, coverages) -> {
              List<Object> values = own.values(coverages);
              values.add(0, id);
              return Labelled.of(form.apply(values), coverages);
            });
  }

  private static String part(int number) {
    return String.format(Locale.ROOT, "part-%05d", number);
  }

  /** Returns the parts that have no receipt yet. */
  private List<Integer> left(int parts, Map<String, Counts> done) {
    if (!done.isEmpty()) {
      journal.note(Text.count(done.size(), "part") + " of " + parts + " from an earlier run");
    }
    return IntStream.range(0, parts)
        .filter(number -> !done.containsKey(part(number)))
        .boxed()
        .toList();
  }

  /** The driver writes the parts, since only it may be able to reach the file's folder. */
  private Counts writeText(LineFormat format, WorkFolder work, Path out) {
    List<String> names = List.of(schema.fieldNames());
    JavaRDD<Labelled<byte[]>> lines = label(values -> format.line(names, values).getBytes(UTF_8));
    int layers = references.size();
    Map<String, Counts> done = work.receipts(Counts.class);
    List<Integer> left = left(lines.getNumPartitions(), done);
    Progress progress = journal.progress(left.size(), "parts of the footprints");
    journal.step(
        "label and write",
        () -> {
          for (List<Integer> wave :
              ListUtils.partition(
                  left, Math.min(MAX_WAVE, 4 * spark.sparkContext().defaultParallelism()))) {
            TaskResults.each(
                lines,
                wave.stream().mapToInt(Integer::intValue),
                rows -> {
                  ByteArrayOutputStream text = new ByteArrayOutputStream(1 << 20);
                  Counts counts = count(rows, layers, text::writeBytes);
                  return new Tuple2<>(text.toByteArray(), counts);
                },
                (number, written) -> {
                  storage.write(work.file(part(number)), written._1());
                  work.save(part(number), written._2(), List.of(part(number)));
                  done.put(part(number), written._2());
                  progress.advance(1);
                });
          }
          try (PendingFile file = storage.create(out, work.path())) {
            file.write(format.header(names).getBytes(UTF_8));
            for (int number = 0; number < lines.getNumPartitions(); number++) {
              new FileLocation(work.file(part(number)), null)
                  .readThrough(
                      storage,
                      chunk -> file.write(chunk.array(), chunk.arrayOffset(), chunk.limit()));
            }
            file.commit();
          }
        });
    return done.values().stream()
        .reduce(new Counts(0, Collections.nCopies(references.size(), 0L)), Counts::plus);
  }

  private Counts writeParquet(ResultFolder folder) {
    JavaRDD<Labelled<List<Object>>> rows = label(values -> values);
    int parts = rows.getNumPartitions();
    Path target =
        folder.claim(
            Stream.concat(
                    IntStream.range(0, parts).mapToObj(number -> part(number) + ".parquet"),
                    Stream.of(SUCCESS))
                .toList());
    WorkFolder work = folder.work();
    Map<String, Counts> done = new HashMap<>();
    work.receipts(Written.class)
        .forEach(
            (name, written) ->
                storage
                    .status(new Path(target, name + ".parquet"))
                    .filter(file -> file.getLen() == written.bytes())
                    .ifPresent(file -> done.put(name, written.counts())));
    List<Integer> left = left(parts, done);
    Progress progress = journal.progress(left.size(), "parts of the footprints");
    StructType table = schema;
    int layers = references.size();
    journal.step(
        "label and write",
        () ->
            TaskResults.each(
                rows,
                left.stream().mapToInt(Integer::intValue),
                own -> {
                  Path path = new Path(target, part(TaskContext.getPartitionId()) + ".parquet");
                  try (ParquetOutput file =
                      new ParquetOutput(work.storage(), path, table, Map.of(), ROW_GROUP_BYTES)) {
                    Counts counts =
                        count(
                            own, layers, values -> file.write(RowFactory.create(values.toArray())));
                    return new Written(counts, file.commit().bytes());
                  }
                },
                (number, written) -> {
                  work.save(part(number), written, List.of());
                  done.put(part(number), written.counts());
                  progress.advance(1);
                }));
    storage.writeText(new Path(target, SUCCESS), "");
    return done.values().stream()
        .reduce(new Counts(0, Collections.nCopies(references.size(), 0L)), Counts::plus);
  }

  private static <T> Counts count(Iterator<Labelled<T>> rows, int layers, Consumer<T> write) {
    long footprints = 0;
    long[] covered = new long[layers];
    while (rows.hasNext()) {
      Labelled<T> row = rows.next();
      write.accept(row.content());
      footprints++;
      for (int layer = 0; layer < layers; layer++) {
        covered[layer] += row.covered().get(layer) ? 1 : 0;
      }
    }
    return new Counts(footprints, LongStream.of(covered).boxed().toList());
  }
}
