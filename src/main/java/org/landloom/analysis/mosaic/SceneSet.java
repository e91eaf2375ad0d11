package org.landloom.analysis.mosaic;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.grid.Frame;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.scene.composite.CommonGrid;
import org.landloom.scene.composite.Composite;
import org.landloom.scene.composite.Reading;
import org.landloom.scene.composite.Timeline;
import org.landloom.scene.sensor.DateList;
import org.landloom.scene.sensor.Observation;
import org.landloom.scene.sensor.Observations;
import org.landloom.scene.sensor.SensorOptions;
import org.landloom.scene.sensor.SpectralIndex;
import org.landloom.storage.Storage;

/** All scenes of a run, described on the executors and sorted by date. */
public record SceneSet(
    Storage storage,
    MosaicSettings settings,
    List<Observation> scenes,
    List<ScaleCheck.Unscaled> unscaled) {
  private record Found(int place, List<Observation> parts, List<ScaleCheck.Unscaled> unscaled)
      implements Serializable {}

  /** Reads the scenes of --input, with at least the {@code wanted} bands if they have them. */
  public static SceneSet read(
      Supplier<SparkSession> spark,
      Storage storage,
      Settings settings,
      List<String> wanted,
      Journal journal) {
    MosaicSettings own = MosaicSettings.from(settings);
    SensorOptions options =
        new SensorOptions(
            own.bands(),
            own.scaling(),
            DateList.from(settings, "scenes.dates", storage),
            own.mask(),
            wanted);
    return read(spark, storage, own, settings.paths("scenes.input", "--input"), options, journal);
  }

  /** The same for any inputs. */
  public static SceneSet read(
      Supplier<SparkSession> spark,
      Storage storage,
      MosaicSettings settings,
      List<String> inputs,
      SensorOptions options,
      Journal journal) {
    List<Path> paths = new Observations(storage).find(inputs);
    SortedMap<Integer, Found> files = new TreeMap<>();
    SparkSession session = spark.get();
    List<Map.Entry<Integer, Path>> numbered =
        IntStream.range(0, paths.size())
            .<Map.Entry<Integer, Path>>mapToObj(i -> new AbstractMap.SimpleEntry<>(i, paths.get(i)))
            .toList();
    journal.step(
        "read metadata",
        () ->
            TaskResults.map(
                session,
                numbered,
                32,
                item -> {
                  List<Observation> parts =
                      new Observations(storage).read(item.getValue(), options);
                  return new Found(item.getKey(), parts, ScaleCheck.sample(storage, parts));
                },
                found -> files.put(found.place, found)));
    return new SceneSet(
        storage,
        settings,
        Observations.combine(
            files.values().stream().flatMap(found -> found.parts.stream()).toList(),
            options.dates(),
            journal),
        files.values().stream().flatMap(found -> found.unscaled.stream()).toList());
  }

  /** Tells whether every scene has all these layers. */
  public boolean has(List<String> layers) {
    return scenes.stream().allMatch(scene -> scene.layers().keySet().containsAll(layers));
  }

  /** Returns the layers for an index: its bands, or else the index as the scenes store it. */
  public List<String> layersOf(SpectralIndex index) {
    return !has(index.bands()) && has(List.of(index.label()))
        ? List.of(index.label())
        : index.bands();
  }

  /**
   * Puts the scenes on one grid, and in periods.
   *
   * @param ratiosOnly true if a missing scale cannot change the result, and is only worth a warning
   */
  public Timeline timeline(List<String> layers, boolean ratiosOnly, Journal journal) {
    ScaleCheck.checkScale(this, layers, ratiosOnly, journal);
    ScaleCheck.checkOffset(this, layers.get(0), journal);
    return timeline(layers, journal);
  }

  /** The same for values of any size. */
  public Timeline timeline(List<String> layers, Journal journal) {
    scenes.stream()
        .filter(scene -> CommonGrid.finest(scene, layers).passesAntimeridian())
        .findFirst()
        .ifPresent(
            scene ->
                journal.warn(
                    scene.shown()
                        + " reaches beyond 180 degrees east, where polygons and other grids do not"
                        + " meet it. To use those, turn it with gdalwarp -t_srs EPSG:4326 --config"
                        + " CENTER_LONG 0"));
    Timeline timeline = on(CommonGrid.of(storage, scenes, layers, settings), layers);
    journal.note(
        "%s of %s, in %s of %s"
            .formatted(
                Text.count(scenes.size(), "scene"),
                scenes.stream()
                    .map(Observation::sensor)
                    .distinct()
                    .collect(Collectors.joining(", ")),
                Text.count(timeline.composites().size(), "date"),
                timeline.frame()));
    scenes.stream()
        .filter(
            scene ->
                settings.mask()
                    && scene.sensor().matches("MODIS|Sentinel-2|Copernicus.*")
                    && !scene.layers().containsKey(Observation.QUALITY))
        .findFirst()
        .ifPresent(
            scene ->
                journal.warn(
                    scene.shown() + " has no quality layer, so its clouds are not masked"));
    return timeline;
  }

  /** The same on a given grid, without a look at the values. */
  public Timeline on(Frame frame, List<String> layers) {
    SortedMap<LocalDate, List<Observation>> periods = new TreeMap<>();
    for (Observation scene : scenes) {
      layers.forEach(scene::layer);
      periods
          .computeIfAbsent(settings.startOf(scene.day()), unused -> new ArrayList<>())
          .add(scene);
    }
    return new Timeline(
        new Reading(frame, layers, settings.mask(), settings.median()),
        periods.entrySet().stream()
            .map(period -> new Composite(period.getKey(), period.getValue()))
            .toList());
  }
}
