package org.landloom.mosaic;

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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.raster.Frame;
import org.landloom.raster.RasterFile;
import org.landloom.raster.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.scene.sensor.DateList;
import org.landloom.scene.sensor.Layer;
import org.landloom.scene.sensor.Observation;
import org.landloom.scene.sensor.Observations;
import org.landloom.scene.sensor.SensorOptions;
import org.landloom.scene.sensor.SpectralIndex;
import org.landloom.storage.Storage;

/** All scenes of a run, described on the executors and sorted by date. */
public record SceneSet(Storage storage, MosaicSettings settings, List<Observation> scenes) {
  /** No reflectance or index is typically this large. */
  private static final double UNSCALED = 2;

  private static final int SAMPLED_BLOCKS = 9;

  private record Found(int place, List<Observation> parts) implements Serializable {}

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
    SortedMap<Integer, List<Observation>> parts = new TreeMap<>();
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
                item ->
                    new Found(
                        item.getKey(), new Observations(storage).read(item.getValue(), options)),
                found -> parts.put(found.place, found.parts)));
    return new SceneSet(
        storage,
        settings,
        Observations.combine(
            parts.values().stream().flatMap(List::stream).toList(), options.dates()));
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
    checkScale(layers.get(0), ratiosOnly, journal);
    return timeline(layers, journal);
  }

  /** The same for values of any size. */
  public Timeline timeline(List<String> layers, Journal journal) {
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

  /** Looks at a few blocks of up to three scenes that no sensor vouches for. */
  private void checkScale(String name, boolean ratiosOnly, Journal journal) {
    List<Observation> doubtful =
        scenes.stream()
            .filter(scene -> scene.layer(name).assumed() || settings.scaling() != null)
            .toList();
    for (int i = 0; i < doubtful.size(); i += Math.max(1, (doubtful.size() - 1) / 2)) {
      double typical = typical(doubtful.get(i).layer(name));
      if (typical > UNSCALED) {
        String problem =
            "%s looks unscaled: its typical %s is %s, where 0 to 1 is expected. Give --scale and --offset, such as --scale 0.0001."
                .formatted(doubtful.get(i).shown(), name, Text.fixed(typical, 0));
        if (!ratiosOnly) {
          throw new BadInputException(problem);
        }
        journal.warn(problem + " The result is right only if the values have no offset.");
        return;
      }
    }
  }

  private double typical(Layer layer) {
    try (RasterFile file = layer.source().open(storage)) {
      RasterFile.Layout layout = file.layout();
      for (int i = 0; i < SAMPLED_BLOCKS; i++) {
        // From the centre outwards, since the corners of a scene are empty.
        double along = (i + SAMPLED_BLOCKS / 2) % SAMPLED_BLOCKS / (double) SAMPLED_BLOCKS;
        int left = (int) (along * layout.columns()) / layout.blockWidth() * layout.blockWidth();
        int top = (int) (along * layout.rows()) / layout.blockHeight() * layout.blockHeight();
        Window block =
            new Window(
                    left,
                    top,
                    Math.min(1024, layout.blockWidth()),
                    Math.min(64, layout.blockHeight()))
                .intersection(layer.source().frame().grid().all());
        double[] values =
            DoubleStream.of(
                    layer.values(file.read(block, List.of(layer.channel())).get(0), new double[0]))
                .map(Math::abs)
                .filter(value -> value > 0)
                .sorted()
                .toArray();
        if (values.length > 0) {
          return values[values.length / 2];
        }
      }
      return 0;
    }
  }
}
