package org.landloom.dataset.patch;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Product;
import org.landloom.dataset.archive.Recipe;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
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
 * <p>Products whose names differ only in the last field would give the same patch ids, so only one
 * is taken: the one that is in the archive already, and else the latest that can be read.
 *
 * @param candidates for each set of patch ids, the scenes that would give it, the preferred one
 *     first
 * @param inputs how many products the inputs stand for
 */
record SceneSelection(List<List<Scene>> candidates, int inputs, List<Product> failures) {
  private static final int PRODUCTS_PER_TASK = 8;

  private record Reading(
      String id, String path, @Nullable Scene scene, @Nullable BadInputException error)
      implements Serializable {}

  /** Reads the products' metadata on the executors. */
  static SceneSelection of(
      JavaSparkContext spark,
      Storage storage,
      PatchSettings settings,
      Manifest archive,
      Journal journal) {
    List<SceneInput> found = new SceneFinder(storage).find(settings.inputs(), journal);
    Set<String> finished = archive.done().stream().map(Product::path).collect(Collectors.toSet());
    List<SceneInput> inputs =
        found.stream().filter(input -> !finished.contains(Storage.display(input.path()))).toList();
    List<Reading> readings = read(spark, storage, inputs, settings, journal);
    int scenes = found.size() - inputs.size() + readings.size();
    // A stack of dates is finished date by date.
    readings.removeIf(reading -> finished.contains(reading.path()));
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
      String prefix = ProductName.patchPrefix(scene.id());
      String other = taken.putIfAbsent(prefix, shown);
      if (other == null) {
        candidates.put(prefix, new ArrayList<>(List.of(scene)));
      } else if (ProductName.isStandard(scene.id())) {
        journal.warn(shown + " would give the same patch ids as " + other + ", which is preferred");
        candidates.getOrDefault(prefix, new ArrayList<>()).add(scene);
      } else {
        String error =
            shown + " has the same name as " + other + ", and so the same patch ids. Rename one.";
        failures.add(Product.failed(scene.id(), shown, scene, error));
      }
    }
    warnOfReprocessings(taken.keySet(), candidates.keySet(), journal);
    return new SceneSelection(List.copyOf(candidates.values()), scenes, failures);
  }

  private static void warnOfReprocessings(Set<String> all, Set<String> added, Journal journal) {
    all.stream()
        .sorted()
        .collect(Collectors.groupingBy(prefix -> prefix.replaceFirst("_N\\d{4}_R", "_R")))
        .values()
        .stream()
        .filter(same -> same.size() > 1 && !Collections.disjoint(same, added))
        .forEach(
            same ->
                journal.warn(
                    String.join(" and ", same)
                        + " are one acquisition in different baselines; each gives its own"
                        + " patches"));
  }

  /** Returns the scenes to try in a round: at first the preferred ones, then those next in line. */
  List<Scene> round(int round, Set<String> finishedPrefixes) {
    return candidates.stream()
        .filter(scenes -> round < scenes.size())
        .map(scenes -> scenes.get(round))
        .filter(scene -> !finishedPrefixes.contains(ProductName.patchPrefix(scene.id())))
        .toList();
  }

  /** Returns the readings with the latest names first, and otherwise by path. */
  private static List<Reading> read(
      JavaSparkContext spark,
      Storage storage,
      List<SceneInput> inputs,
      PatchSettings settings,
      Journal journal) {
    SceneOptions options = settings.sceneOptions();
    Recipe recipe = settings.recipe();
    Progress progress = journal.progress(inputs.size(), "products' metadata");
    List<Reading> readings = new ArrayList<>();
    TaskResults.each(
        spark.parallelize(
            inputs.stream().map(Parcel::new).toList(), inputs.size() / PRODUCTS_PER_TASK + 1),
        part -> {
          List<Reading> own = new ArrayList<>();
          part.forEachRemaining(input -> own.addAll(read(storage, input.open(), options, recipe)));
          return own;
        },
        (partition, own) -> {
          readings.addAll(own);
          progress.advance(
              own.stream()
                  .filter(reading -> reading.scene == null || reading.scene.step() <= 1)
                  .count());
        });
    readings.sort(
        Comparator.comparing(
                (Reading reading) -> reading.scene() == null ? "" : reading.scene().id())
            .reversed()
            .thenComparing(Reading::path));
    return readings;
  }

  private static List<Reading> read(
      Storage storage, SceneInput input, SceneOptions options, Recipe recipe) {
    try {
      List<Scene> scenes = input.read(storage, options);
      for (Scene scene : scenes) {
        PatchGrid.of(scene, recipe.size(), recipe.stride());
        if (scene.quality().isEmpty() && Math.min(recipe.maxCloud(), recipe.maxSnow()) < 100) {
          throw new BadInputException(
              "%s has no %s band to judge cloud and snow by. %s, or drop these filters."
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
      return scenes.stream()
          .map(scene -> new Reading(scene.id(), scene.location(), scene, null))
          .toList();
    } catch (BadInputException e) {
      return List.of(new Reading(input.id(), Storage.display(input.path()), null, e));
    }
  }
}
