package org.landloom.analysis.phenology.image;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.mosaic.SceneSet;
import org.landloom.analysis.phenology.PhenologySettings;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.analysis.phenology.RunSettings;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Method;
import org.landloom.grid.Window;
import org.landloom.label.reference.Edition;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.scene.Band;
import org.landloom.scene.composite.Composite;
import org.landloom.scene.composite.Reading;
import org.landloom.scene.composite.Timeline;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.scene.sensor.SpectralIndex;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Destination;
import org.landloom.storage.result.Plan;

/**
 * The images of a run, with the flags and acquisition days that go with them, all on one grid and
 * with the same dates.
 *
 * @param quantity what the values are called
 */
public record Stack(
    Timeline values,
    String quantity,
    @Nullable Timeline flags,
    @Nullable Timeline days,
    PhenologySettings settings)
    implements Serializable {
  /** A tile holds at most this many samples, and this many pixels. */
  private static final int MAX_SAMPLES = 24 << 20;

  private static final int MAX_PIXELS = 1 << 15;
  private static final int MIN_PIXELS = 1 << 8;
  private static final int MIN_TILES = 16;

  /** MOD13's quality band, whose values are the flags that weights are given for. */
  private static final String RELIABILITY = "pixel_reliability";

  /** Describes the inputs, or throws {@link BadInputException}. */
  public static Stack open(
      Supplier<SparkSession> spark, Storage storage, RunSettings settings, Journal journal) {
    PhenologySettings own = settings.phenology();
    SpectralIndex index = own.computedIndex();
    SceneSet scenes = SceneSet.read(spark, storage, settings.scenes(), index.bands(), journal);
    List<String> bands = bands(scenes, own);
    Timeline values =
        own.fit().validMax() > 2
            ? scenes.timeline(bands, journal)
            : scenes.timeline(bands, bands.size() == 2, journal);
    boolean daily = scenes.settings().period().equals("day");
    if (!daily && !(own.quality().isEmpty() && own.days().isEmpty())) {
      throw new BadInputException(
          "--quality and --days describe single images, which --period would combine. Leave out one"
              + " or the other.");
    }
    Function<List<String>, SceneSet> read =
        inputs ->
            SceneSet.read(spark, storage, settings.scenes().beside(inputs), List.of(), journal);
    Timeline flags =
        !own.quality().isEmpty()
            ? beside(values, read.apply(own.quality()), SensorBand.QUALITY, "--quality")
            : daily && scenes.settings().mask() && scenes.has(List.of(RELIABILITY))
                ? beside(values, scenes, RELIABILITY, "--input")
                : null;
    Timeline days =
        !own.days().isEmpty()
            ? beside(values, read.apply(own.days()), SensorBand.DAY, "--days")
            : daily && scenes.has(List.of(SensorBand.DAY))
                ? beside(values, scenes, SensorBand.DAY, "--input")
                : null;
    String quantity = bands.size() == 1 ? bands.get(0) : index.label();
    journal.note(
        "fitting "
            + quantity
            + (flags == null ? "" : ", weighted by quality")
            + (days == null ? "" : ", on each pixel's own days"));
    return new Stack(values, quantity, flags, days, own);
  }

  /** A stored index comes before its bands, since its makers may know more than the formula. */
  private static List<String> bands(SceneSet scenes, PhenologySettings settings) {
    SpectralIndex asked = settings.index();
    Stream<String> stored =
        asked == null
            ? Stream.of("ndvi", "evi", "ndwi", SensorBand.UNNAMED)
            : Stream.of(asked.label(), SensorBand.UNNAMED);
    return stored
        .map(List::of)
        .filter(scenes::has)
        .findFirst()
        // A file's only band is meant, even if a tool called it B1.
        .or(
            () ->
                Optional.of(scenes.scenes().get(0).bands())
                    .filter(own -> own.size() == 1 && own.get(0).name().equals("B01"))
                    .map(own -> List.of("B01")))
        .orElse(settings.computedIndex().bands());
  }

  private static Timeline beside(Timeline values, SceneSet scenes, String usual, String option) {
    List<Band> first = scenes.scenes().get(0).bands();
    List<String> band = List.of(first.size() == 1 ? first.get(0).name() : usual);
    Map<LocalDate, Composite> byDate =
        scenes.on(values.frame(), band).composites().stream()
            .collect(Collectors.toMap(Composite::date, date -> date));
    List<Composite> dates = new ArrayList<>();
    for (Composite date : values.composites()) {
      Composite own = byDate.get(date.date());
      if (own == null) {
        throw new BadInputException(
            "%s has no image of %s, the date of %s. Give one for each date."
                .formatted(option, date.date(), date.scenes().get(0).shown()));
      }
      dates.add(own);
    }
    return new Timeline(new Reading(values.frame(), band, false, false), dates);
  }

  /** Returns the years that the dates touch. */
  public List<Integer> years() {
    List<Composite> dates = values.composites();
    return IntStream.rangeClosed(year(dates.get(0)), year(dates.get(dates.size() - 1)))
        .boxed()
        .toList();
  }

  private int year(Composite date) {
    return Clock.DAYS.yearOf(settings.timeOf((double) date.date().toEpochDay(), Double.NaN));
  }

  /**
   * Returns the tiles that tasks work on. They are small and many, so that cores that drew sea
   * simply take more of them. They do not depend on the cluster, so that any can finish a killed
   * run.
   */
  List<Window> tiles() {
    Window all = values.frame().grid().all();
    long samples =
        (long) values.composites().size() * (1 + (flags == null ? 0 : 1) + (days == null ? 0 : 1));
    // A year's results take as much room as 32 samples.
    long fitting =
        Math.min(
            MAX_SAMPLES / Math.max(samples, 32L * years().size()),
            (long) all.width() * all.height() / MIN_TILES);
    // These fits cost several times as much, and the last task would keep all other cores waiting.
    int share =
        settings.fit().method() == Method.AG || settings.fit().method() == Method.DL ? 4 : 1;
    int pixels =
        Integer.highestOneBit((int) Math.max(MIN_PIXELS, Math.min(MAX_PIXELS, fitting) / share));
    int width =
        Math.min(
            all.width(),
            values.isStriped() ? pixels : Integer.highestOneBit((int) Math.sqrt(2.0 * pixels)));
    return all.tiles(width, Integer.highestOneBit(pixels / width));
  }

  /** Returns the plan of a run on it, which changes with any input file or setting. */
  Plan plan(Storage storage, Destination out, List<Edition> polygons) {
    List<Timeline> all = Stream.of(values, flags, days).filter(Objects::nonNull).toList();
    return out.plan(
        storage,
        all.stream().flatMap(timeline -> timeline.files().stream()).toList(),
        RunRecord.FORMAT,
        settings,
        all,
        values.frame().grid(),
        polygons,
        tiles().get(0));
  }
}
