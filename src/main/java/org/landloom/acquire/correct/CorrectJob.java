package org.landloom.acquire.correct;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.CsvText;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.LandloomException;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.run.TaskRetries;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.Provenance;
import org.landloom.scene.input.SceneInput;
import org.landloom.storage.FolderLock;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.Storage;

/**
 * Corrects L1C products into a folder. Each finished product names its source, so the folder itself
 * tells what is left to do. One failure never stops the rest. A task may run twice, since only the
 * driver publishes: see {@link Correction}.
 */
public final class CorrectJob {
  private static final String TABLE = "corrections.csv";

  /** Which L1C product gave which corrected one. */
  public record Pair(String source, String product, String method, String path)
      implements Serializable {}

  /**
   * What a run did.
   *
   * @param pairs of all inputs that are corrected, by this run or an earlier one
   * @param skipped inputs that are not L1C, or that repeat another
   */
  public record Result(List<Pair> pairs, int corrected, int skipped, List<Failure> failures) {}

  private record Input(Path path, @Nullable ProductSummary product, @Nullable Failure failure)
      implements Serializable {}

  private CorrectJob() {}

  /**
   * Corrects the products at some paths.
   *
   * @param earlier where results of earlier runs may have been moved to
   */
  public static Result run(
      SparkSession spark,
      List<Path> paths,
      List<Path> earlier,
      CorrectSettings settings,
      Journal journal) {
    Storage storage = Storage.of(spark);
    Path out = storage.path(settings.out());
    new OutputPlace(storage, out, true).checkFolder();
    TaskRetries retries = TaskRetries.of(spark);
    List<Failure> failures = new ArrayList<>();
    SortedMap<String, Input> inputs = new TreeMap<>();
    TaskResults.map(
        spark,
        paths,
        32,
        path -> describe(storage, path, retries),
        input -> {
          if (input.product() == null) {
            failures.add(requireNonNull(input.failure()));
          } else if ("L1C".equals(input.product().level())) {
            inputs.putIfAbsent(input.product().name(), input);
          }
        });
    int skipped = paths.size() - inputs.size() - failures.size();
    try (FolderLock lock = new FolderLock(storage, out, journal)) {
      Correction correction = new Correction(storage, out, settings, retries);
      correction.clear(journal);
      List<Pair> all = finished(storage, out, earlier);
      Predicate<Pair> wanted =
          pair -> pair.method().equals(settings.method()) && inputs.containsKey(pair.source());
      Set<String> done = all.stream().filter(wanted).map(Pair::source).collect(Collectors.toSet());
      List<Input> left =
          inputs.entrySet().stream()
              .filter(input -> !done.contains(input.getKey()))
              .map(Map.Entry::getValue)
              .toList();
      int before = all.size();
      Progress progress = journal.progress(left.size(), "products");
      TaskResults.map(
          spark,
          left,
          1,
          input -> correction.make(input.path(), requireNonNull(input.product())),
          attempt -> {
            progress.advance(1);
            lock.check();
            publish(correction, attempt, failures, journal).ifPresent(all::add);
          });
      lock.check();
      correction.clear(journal);
      storage.writeText(new Path(out, TABLE), table(all));
      return new Result(
          all.stream().filter(wanted).toList(), all.size() - before, skipped, failures);
    }
  }

  private static Input describe(Storage storage, Path path, TaskRetries retries) {
    try {
      return new Input(path, SceneInput.of(path).summary(storage), null);
    } catch (LandloomException e) {
      return new Input(path, null, retries.failureOrRetry(ProductName.of(path.getName()), e));
    }
  }

  /** Also removes what a killed run had half published. */
  private static List<Pair> finished(Storage storage, Path out, List<Path> earlier) {
    List<Path> folders = new ArrayList<>(earlier);
    folders.removeIf(path -> !PendingFolder.isWhole(storage, path));
    for (FileStatus entry : storage.list(out)) {
      Path path = entry.getPath();
      if (entry.isDirectory()
          && PendingFolder.isUnfinished(storage, path)
          && path.getName().matches(".*(_MSIL2A_.*\\.SAFE|_DOS1)")) {
        storage.delete(path);
      } else if (entry.isDirectory()) {
        folders.add(path);
      }
    }
    Map<String, Pair> pairs = new TreeMap<>();
    for (Path path : folders) {
      Provenance.read(storage, path)
          .filter(made -> made.method() != null)
          .ifPresent(made -> pairs.putIfAbsent(made.product().name(), pair(made, path)));
    }
    return new ArrayList<>(pairs.values());
  }

  private static Pair pair(Provenance made, Path path) {
    return new Pair(
        made.source(), made.product().name(), requireNonNull(made.method()), Storage.display(path));
  }

  /** Returns the pair that an attempt gave, or adds to the failures. */
  private static Optional<Pair> publish(
      Correction correction, Correction.Attempt attempt, List<Failure> failures, Journal journal) {
    Failure failure = attempt.failure();
    try {
      Optional<Path> path = correction.publish(attempt);
      if (path.isPresent()) {
        Pair pair =
            pair(Provenance.read(correction.storage(), path.get()).orElseThrow(), path.get());
        journal.note(pair.source() + " gave " + pair.product());
        return Optional.of(pair);
      }
    } catch (LandloomException e) {
      failure = failure == null ? Failure.of(attempt.source(), e) : failure;
    }
    failures.add(requireNonNull(failure));
    journal.warn(attempt.source() + " failed; the cause follows at the end");
    return Optional.empty();
  }

  private static String table(List<Pair> pairs) {
    return pairs.stream()
        .map(
            pair ->
                CsvText.line(List.of(pair.source(), pair.product(), pair.method(), pair.path()))
                    + "\n")
        .sorted()
        .collect(Collectors.joining("", "l1c_product,corrected_product,method,path\n", ""));
  }
}
