package org.landloom.analysis.mosaic;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.landloom.grid.Frame;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.SecondResampling;
import org.landloom.scene.composite.CommonGrid;
import org.landloom.scene.composite.Composite;
import org.landloom.scene.composite.Passes;
import org.landloom.scene.composite.Reading;
import org.landloom.scene.composite.Timeline;
import org.landloom.scene.input.DateList;
import org.landloom.scene.input.SafeChecksums;
import org.landloom.scene.input.ScaleCheck;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.sensor.SpectralIndex;
import org.landloom.storage.Storage;

/** All scenes of a run, described on the executors and sorted by date. */
public record SceneSet(
    Storage storage,
    MosaicSettings settings,
    List<Scene> scenes,
    List<ScaleCheck.Unscaled> unscaled) {
  private static final int MAX_WARNINGS = 3;
  private static final int INPUTS_PER_TASK = 32;

  private record Found(
      SceneInput input,
      List<Scene> scenes,
      List<ScaleCheck.Unscaled> unscaled,
      List<String> warnings)
      implements Serializable {}

  /** Reads the scenes, with at least the {@code wanted} bands if they have them. */
  public static SceneSet read(
      Supplier<SparkSession> spark,
      Storage storage,
      MosaicSettings settings,
      List<String> wanted,
      Journal journal) {
    DateList dates = DateList.of(settings.dates(), storage);
    SceneOptions options =
        SceneOptions.needing(wanted, settings.bands(), settings.override(), dates, settings.mask());
    List<SceneInput> inputs = new SceneFinder(storage).find(settings.inputs(), journal);
    Map<SceneInput, Found> results = new HashMap<>();
    SparkSession session = spark.get();
    journal.step(
        "read metadata",
        () ->
            TaskResults.map(
                session,
                inputs,
                INPUTS_PER_TASK,
                input -> {
                  List<String> warnings = new ArrayList<>();
                  List<Scene> scenes = input.read(storage, options, warnings::add);
                  scenes.forEach(scene -> SafeChecksums.verify(storage, scene));
                  return new Found(input, scenes, ScaleCheck.sample(storage, scenes), warnings);
                },
                found -> results.put(found.input, found)));
    List<Found> all = inputs.stream().map(input -> requireNonNull(results.get(input))).toList();
    List<String> warnings = all.stream().flatMap(found -> found.warnings.stream()).toList();
    warnings.stream().limit(MAX_WARNINGS).forEach(journal::warn);
    if (warnings.size() > MAX_WARNINGS) {
      journal.warn(
          "--bands contradicts the descriptions of %s in all"
              .formatted(Text.count(warnings.size(), "file")));
    }
    return new SceneSet(
        storage,
        settings,
        Passes.withoutUncorrected(
            dates.applyTo(all.stream().flatMap(found -> found.scenes.stream()).toList(), journal),
            journal),
        all.stream().flatMap(found -> found.unscaled.stream()).toList());
  }

  /** Returns these with snow masked as clouds are. */
  public SceneSet withoutSnow() {
    return new SceneSet(
        storage,
        settings,
        scenes.stream().map(scene -> scene.map(Band::maskingSnow)).toList(),
        unscaled);
  }

  /** Tells whether every scene has all these bands. */
  public boolean has(List<String> bands) {
    return scenes.stream().allMatch(scene -> scene.has(bands));
  }

  /**
   * Returns the bands for an index: those of its formula, or else the index as the scenes store it.
   */
  public List<String> bandsOf(SpectralIndex index) {
    return !has(index.bands()) && has(List.of(index.label()))
        ? List.of(index.label())
        : index.bands();
  }

  /**
   * Puts the scenes on one grid, and in periods.
   *
   * @param ratiosOnly true if a missing scale cannot change the result, and is only worth a warning
   */
  public Timeline timeline(List<String> bands, boolean ratiosOnly, Journal journal) {
    unscaledAmong(bands)
        .ifPresent(
            problem -> {
              if (!ratiosOnly) {
                throw new BadInputException(problem);
              }
              journal.warn(problem + " The result is right only if the values have no offset.");
            });
    scenes.stream()
        .flatMap(
            scene ->
                ScaleCheck.ofOffset(
                    scene, scene.band(bands.get(0)), settings.override(), Double.NaN)
                    .stream())
        .findFirst()
        .ifPresent(journal::warn);
    return timeline(bands, journal);
  }

  private Optional<String> unscaledAmong(List<String> bands) {
    for (String name : bands) {
      for (ScaleCheck.Unscaled found : unscaled) {
        for (Scene scene : scenes) {
          if (scene.band(name).equals(found.band())) {
            return Optional.of(
                "%s looks unscaled: its typical %s is %s, where 0 to 1 is expected. %s"
                    .formatted(
                        scene.shown(),
                        name,
                        Text.fixed(found.typical(), 0),
                        ScaleCheck.advice(found.band())));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** The same for values of any size. */
  public Timeline timeline(List<String> bands, Journal journal) {

    Timeline timeline = on(CommonGrid.of(storage, scenes, bands, settings.grid()), bands);

    scenes.stream()
        .map(scene -> SecondResampling.note(storage, scene.band(bands.get(0)), timeline.frame()))
        .flatMap(Optional::stream)
        .forEach(journal::note);
    journal.note(
        "%s of %s, in %s of %s"
            .formatted(
                Text.count(scenes.size(), "scene"),
                timeline.sensors(),
                Text.count(timeline.composites().size(), "date"),
                timeline.frame()));
    warnOfFirst(
        scene -> settings.mask() && scene.sensor().isKnown() && scene.quality().isEmpty(),
        " has no quality layer, so its clouds are not masked",
        journal);
    return timeline;
  }

  private void warnOfFirst(Predicate<Scene> test, String problem, Journal journal) {
    scenes.stream()
        .filter(test)
        .findFirst()
        .ifPresent(scene -> journal.warn(scene.shown() + problem));
  }

  /** The same on a given grid, without a look at the values. */
  public Timeline on(Frame frame, List<String> bands) {
    SortedMap<LocalDate, List<Scene>> periods = new TreeMap<>();
    IdentityHashMap<Scene, LocalDate> days = Passes.days(scenes);
    for (Scene scene : scenes) {
      // Tasks are sent no band that they do not read.
      List<Band> needed =
          Stream.concat(bands.stream().map(scene::band), scene.quality().stream())
              .distinct()
              .toList();
      periods
          .computeIfAbsent(
              settings.startOf(requireNonNull(days.get(scene))), unused -> new ArrayList<>())
          .add(scene.with(needed));
    }
    return new Timeline(
        new Reading(frame, bands, settings.mask(), settings.median()),
        periods.entrySet().stream()
            .map(period -> new Composite(period.getKey(), period.getValue()))
            .toList());
  }
}
