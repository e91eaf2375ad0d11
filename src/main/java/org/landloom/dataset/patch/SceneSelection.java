package org.landloom.dataset.patch;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.InputEdition;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Product;
import org.landloom.dataset.archive.Recipe;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.scene.BandSource;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.landloom.scene.input.DateList;
import org.landloom.scene.input.OptionsException;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.Storage;

/**
 * Sorts a run's inputs into the scenes to cut, those that need no work, and those that failed.
 *
 * <p>Products whose names differ only in the last field would give the same patch ids, as do the
 * two parts of a tile that ESA split between datastrips. The one that is in the archive already
 * goes first, else the latest, and each other gives only the places that are left.
 *
 * @param candidates for each set of patch ids, the scenes that would give it, the preferred one
 *     first
 * @param inputs how many products the inputs stand for
 * @param editions by the scenes' locations
 */
record SceneSelection(
    List<List<Scene>> candidates,
    int inputs,
    List<Product> failures,
    Map<String, InputEdition> editions) {
  private static final int PRODUCTS_PER_TASK = 8;

  private record Input(SceneInput files, @Nullable InputEdition known) implements Serializable {}

  private record Reading(
      String id,
      String path,
      @Nullable Scene scene,
      @Nullable InputEdition edition,
      @Nullable BadInputException error)
      implements Serializable {}

  /** Reads the products' metadata on the executors. */
  static SceneSelection of(
      JavaSparkContext spark,
      Storage storage,
      PatchSettings settings,
      Manifest archive,
      Journal journal) {
    List<SceneInput> found = new SceneFinder(storage).find(settings.inputs(), journal);
    Map<String, Product> finished = new HashMap<>();
    archive.done().forEach(product -> finished.put(product.path(), product));
    List<SceneInput> inputs =
        found.stream()
            .filter(
                input ->
                    !(settings.dates().isEmpty()
                        && isFromEsa(input.path())
                        && finished.containsKey(Storage.display(input.path()))))
            .toList();
    Map<String, InputEdition> editions = new HashMap<>();
    finished.forEach(
        (path, product) ->
            Optional.ofNullable(product.input()).ifPresent(edition -> editions.put(path, edition)));
    List<Reading> readings = read(spark, storage, inputs, editions, settings, journal);
    int scenes = found.size() - inputs.size() + readings.size();
    // A stack of dates is finished date by date.
    readings.removeIf(reading -> isFinished(reading, finished.get(reading.path()), journal));
    if (!readings.isEmpty()
        && readings.stream().allMatch(reading -> reading.error() instanceof OptionsException)) {
      throw requireNonNull(readings.get(0).error());
    }
    Map<String, String> taken = new HashMap<>();
    archive
        .done()
        .forEach(
            product -> taken.put(ProductName.patchPrefix(product.productId()), product.path()));
    SortedMap<String, List<Scene>> candidates = new TreeMap<>();
    List<Product> failures = new ArrayList<>();
    for (Reading reading : readings) {
      Scene scene = reading.scene();
      if (scene == null) {
        String error = requireNonNull(reading.error()).getMessage();
        failures.add(Product.failed(reading.id(), reading.path(), null, error));
        continue;
      }
      String shown = scene.location();
      Optional.ofNullable(reading.edition()).ifPresent(edition -> editions.put(shown, edition));
      String prefix = ProductName.patchPrefix(scene.id());
      String other = taken.putIfAbsent(prefix, shown);
      if (other == null) {
        candidates.put(prefix, new ArrayList<>(List.of(scene)));
      } else if (ProductName.isStandard(scene.id())) {
        journal.warn(
            shown
                + " would give the same patch ids as "
                + other
                + ", which is preferred; it gives only the places that are left");
        candidates.computeIfAbsent(prefix, unused -> new ArrayList<>()).add(scene);
      } else {
        String error =
            shown + " has the same name as " + other + ", and so the same patch ids. Rename one.";
        failures.add(Product.failed(scene.id(), shown, scene, error));
      }
    }
    warnOfReprocessings(taken.keySet(), candidates.keySet(), journal);
    return new SceneSelection(List.copyOf(candidates.values()), scenes, failures, editions);
  }

  /** ESA gives other content another name. */
  private static boolean isFromEsa(Path path) {
    return path.getName().matches("(?is).*\\.(SAFE|zip)")
        && ProductName.isStandard(ProductName.of(path.getName()));
  }

  /**
   * Tells whether an input is the product that was cut from its path, and warns if that has
   * changed.
   */
  private static boolean isFinished(Reading reading, @Nullable Product done, Journal journal) {
    if (done == null
        || (reading.scene != null
            && !reading.id.equals(done.productId())
            && ProductName.isStandard(reading.id))) {
      return false;
    }
    InputEdition then = done.input();
    if (reading.scene == null
        || (then != null
            && reading.edition != null
            && !then.checksum().equals(reading.edition.checksum()))) {
      journal.warn(
          reading.path
              + " has changed since it was cut, and the archive keeps the earlier patches. To have"
              + " the new ones, add --overwrite or choose another --out");
    } else if (reading.scene.date().filter(day -> !isOn(done, day)).isPresent()) {
      journal.warn(
          reading.path
              + " was cut with another date or none, which the archive keeps. To change that, add"
              + " --overwrite");
    }
    return true;
  }

  private static boolean isOn(Product done, LocalDate day) {
    Product.Source source = done.source();
    return source == null || Objects.toString(source.sensingTime()).startsWith(day.toString());
  }

  private static void warnOfReprocessings(Set<String> all, Set<String> added, Journal journal) {
    all.stream()
        .sorted()
        .collect(Collectors.groupingBy(prefix -> prefix.replaceAll("_MSIL.._|_N\\d{4}_", "_")))
        .values()
        .stream()
        .filter(same -> same.size() > 1 && !Collections.disjoint(same, added))
        .forEach(
            same ->
                journal.warn(
                    String.join(" and ", same)
                        + " are one acquisition in different baselines or levels; each gives its"
                        + " own patches"));
  }

  /** Returns the scenes to try in a round: at first the preferred ones, then those next in line. */
  List<Scene> round(int round, Manifest archive) {
    Set<String> done = archive.done().stream().map(Product::productId).collect(Collectors.toSet());
    return candidates.stream()
        .filter(scenes -> round < scenes.size())
        .map(scenes -> scenes.get(round))
        .filter(scene -> !done.contains(scene.id()))
        .toList();
  }

  boolean isOver(int round) {
    return candidates.stream().allMatch(scenes -> round >= scenes.size());
  }

  /** Returns the readings with the latest names first, and otherwise by path. */
  private static List<Reading> read(
      JavaSparkContext spark,
      Storage storage,
      List<SceneInput> inputs,
      Map<String, InputEdition> known,
      PatchSettings settings,
      Journal journal) {
    SceneOptions options = settings.sceneOptions(storage);
    Recipe recipe = settings.recipe();
    Progress progress = journal.progress(inputs.size(), "products' metadata");
    SortedMap<Integer, List<Reading>> parts = new TreeMap<>();
    TaskResults.each(
        spark.parallelize(
            inputs.stream()
                .map(
                    input ->
                        new Parcel<>(
                            new Input(
                                input,
                                Optional.ofNullable(known.get(Storage.display(input.path())))
                                    .orElseGet(
                                        () -> known.get(Storage.display(input.path()) + "#1")))))
                .toList(),
            inputs.size() / PRODUCTS_PER_TASK + 1),
        part -> {
          List<Reading> own = new ArrayList<>();
          part.forEachRemaining(input -> own.addAll(read(storage, input.open(), options, recipe)));
          return own;
        },
        (partition, own) -> {
          parts.put(partition, own);
          progress.advance(
              own.stream()
                  .filter(reading -> reading.scene == null || reading.scene.step() <= 1)
                  .count());
        });
    List<Reading> readings =
        dated(parts.values().stream().flatMap(List::stream).toList(), options.dates(), journal);
    readings.sort(
        Comparator.comparing(
                (Reading reading) -> reading.scene() == null ? "" : reading.scene().id())
            .reversed()
            .thenComparing(Reading::path));
    return readings;
  }

  private static List<Reading> dated(List<Reading> readings, DateList dates, Journal journal) {
    List<Scene> scenes =
        readings.stream().flatMap(reading -> Stream.ofNullable(reading.scene)).toList();
    DateList.undatedStacks(scenes).forEach(journal::warn);
    Iterator<Scene> dated = dates.assignTo(scenes, journal).iterator();
    return readings.stream()
        .map(
            own ->
                own.scene == null
                    ? own
                    : new Reading(own.id, own.path, dated.next(), own.edition, null))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static List<Reading> read(
      Storage storage, Input given, SceneOptions options, Recipe recipe) {
    SceneInput input = given.files;
    try {
      List<Scene> scenes = input.read(storage, options);
      for (Scene scene : scenes) {
        GridChoice.of(scene, recipe);
        if (scene.quality().isEmpty()
            && DoubleStream.of(
                    recipe.maxCloud(), recipe.maxSnow(), recipe.screeningOrNone().maxShadow())
                .anyMatch(limit -> limit < 100)) {
          throw new BadInputException(
              "%s has no %s band to judge cloud, shadow and snow by. %s, or drop these filters."
                  .formatted(
                      scene.shown(),
                      BandNames.of(scene.sensor(), SensorBand.QUALITY)
                          .map(SensorBand::name)
                          .orElse("quality"),
                      scene.sensor().equals(Sensor.SENTINEL_2)
                          ? "Use its L2A product"
                          : "Add its file"));
        }
      }
      BandSource source = scenes.get(0).bands().get(0).source();
      InputEdition edition =
          source.bare() && source.variable() == null
              ? null
              : InputEdition.of(storage, scenes, given.known);
      return scenes.stream()
          .map(scene -> new Reading(scene.id(), scene.location(), scene, edition, null))
          .toList();
    } catch (BadInputException e) {
      return List.of(new Reading(input.id(), Storage.display(input.path()), null, null, e));
    }
  }
}
