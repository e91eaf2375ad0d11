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
import org.landloom.run.BadInputException;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.LandloomException;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.Provenance;
import org.landloom.scene.Scenes;
import org.landloom.storage.FileNames;
import org.landloom.storage.FolderLock;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.ScratchFolder;
import org.landloom.storage.Storage;

/**
 * Corrects L1C products into a folder. Each finished product names its source, so the folder itself
 * tells what is left to do. One failure never stops the rest.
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

  private record Output(@Nullable Pair pair, @Nullable Failure failure) implements Serializable {}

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
    List<Failure> failures = new ArrayList<>();
    SortedMap<String, Input> inputs = new TreeMap<>();
    TaskResults.map(
        spark,
        paths,
        32,
        path -> describe(storage, path),
        input -> {
          if (input.product() == null) {
            failures.add(requireNonNull(input.failure()));
          } else if ("L1C".equals(input.product().level())) {
            inputs.putIfAbsent(input.product().name(), input);
          }
        });
    int skipped = paths.size() - inputs.size() - failures.size();
    try (FolderLock lock = new FolderLock(storage, out, journal)) {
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
          input -> correct(storage, input, out, settings),
          output -> {
            progress.advance(1);
            if (output.pair() == null) {
              failures.add(requireNonNull(output.failure()));
              journal.warn(output.failure().product() + " failed; the cause follows at the end");
            } else {
              all.add(output.pair());
              journal.note(output.pair().source() + " gave " + output.pair().product());
            }
          });
      lock.check();
      storage.writeText(
          new Path(out, TABLE),
          all.stream()
              .map(
                  pair ->
                      CsvText.line(
                              List.of(pair.source(), pair.product(), pair.method(), pair.path()))
                          + "\n")
              .sorted()
              .collect(Collectors.joining("", "l1c_product,corrected_product,method,path\n", "")));
      return new Result(
          all.stream().filter(wanted).toList(), all.size() - before, skipped, failures);
    }
  }

  private static Input describe(Storage storage, Path path) {
    try {
      return new Input(path, new Scenes(storage).summary(path), null);
    } catch (LandloomException e) {
      return new Input(path, null, Failure.of(ProductName.of(path.getName()), e));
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

  private static Output correct(Storage storage, Input input, Path out, CorrectSettings settings) {
    ProductSummary product = requireNonNull(input.product());
    try (ScratchFolder scratch = new ScratchFolder(settings.work())) {
      Path log = new Path(out, "logs/" + FileNames.safe(product.name()) + ".log");
      Path made =
          settings.method().equals(CorrectSettings.DOS1)
              ? DarkObjectSubtraction.correct(
                  storage, input.path(), product, settings.darkShare(), scratch)
              : new Sen2Cor(storage, settings, scratch).correct(input.path(), product, log);
      Provenance provenance = Provenance.read(storage, made).orElseThrow();
      Path target = Storage.child(out, made.getName());
      if (PendingFolder.isWhole(storage, target)) {
        if (!Provenance.read(storage, target)
            .map(Provenance::source)
            .equals(Optional.of(product.name()))) {
          throw new BadInputException(
              Storage.display(target)
                  + " exists, and was not made from it. Move that away, or choose another --out.");
        }
      } else {
        PendingFolder.move(storage, made, target);
      }
      return new Output(pair(provenance, target), null);
    } catch (RuntimeException e) {
      return new Output(null, Failure.of(product.name(), e));
    }
  }
}
