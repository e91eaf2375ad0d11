package org.landloom.scene.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.landloom.format.RasterFile;
import org.landloom.grid.TileValues;
import org.landloom.grid.Window;
import org.landloom.run.Advice;
import org.landloom.run.Text;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.scene.sensor.ValidValues;
import org.landloom.storage.Storage;

/**
 * Looks at the values of bands whose scaling no product vouches for, to settle it or to warn of it.
 */
public final class ScaleCheck {
  /** No reflectance or index is typically this large. */
  private static final double UNSCALED = 2;

  /** No reflectance is ever this large, and in some band of every scene most counts are. */
  private static final double COUNTS = 20;

  /** Not even water is this dark in all bands. */
  private static final double DARKEST = -0.04;

  /** Where to look, in sixths of the image. The centre comes first: corners are often empty. */
  private static final int[][] PLACES = {
    {3, 3}, {1, 3}, {5, 3}, {3, 1}, {3, 5}, {1, 1}, {5, 5}, {5, 1}, {1, 5}
  };

  private static final int MAX_ROWS = 1024;
  private static final int SAMPLES = 1000;
  private static final int MAX_BANDS = 16;
  private static final int MANY_BANDS = 6;

  /** A band whose values are typically too large. */
  public record Unscaled(Band band, double typical) implements Serializable {}

  private ScaleCheck() {}

  /**
   * Gives the spectral bands without a scaling of their own the one for such gaps. Floats get it
   * only if they hold counts: otherwise they are reflectance already.
   */
  static List<Scene> settle(Storage storage, List<Scene> scenes, SceneOptions options) {
    Predicate<Band> open = band -> band.origin() == Band.Origin.ASSUMED && band.type().isSpectral();
    Scaling gap = options.gap();
    if (gap != null && !gap.equals(Scaling.TEN_THOUSANDTHS)) {
      return scenes.stream()
          .map(
              scene ->
                  scene.map(band -> open.test(band) ? band.scaled(gap, Band.Origin.USER) : band))
          .toList();
    }
    Predicate<Band> shifted =
        open.and(
            band -> band.scaling().offset() < 0 && options.override().equals(ValueOverride.NONE));
    boolean plain = lackOffset(storage, scenes, shifted);
    Function<Band, Scaling> ofCounts =
        band ->
            plain && shifted.test(band)
                ? Scaling.TEN_THOUSANDTHS
                : gap != null && band.scaling().equals(Scaling.NONE) ? gap : band.scaling();
    boolean reflectance =
        options.override().scale() == null
            && areReflectances(
                scenes.stream()
                    .flatMap(scene -> scene.bands().stream())
                    .filter(band -> open.test(band) && band.source().type().isFloating())
                    .filter(band -> !ofCounts.apply(band).equals(Scaling.NONE))
                    .map(
                        band -> magnitudes(storage, band.scaled(Scaling.NONE, band.origin()), true))
                    .filter(values -> values.length > 0)
                    .limit(MAX_BANDS)
                    .map(values -> values[values.length / 2])
                    .toList());
    UnaryOperator<Band> settled =
        band ->
            band.scaled(
                band.source().type().isFloating()
                        && (reflectance || options.override().scale() != null)
                    ? Scaling.NONE
                    : ofCounts.apply(band),
                band.origin());
    return scenes.stream()
        .map(scene -> scene.map(band -> open.test(band) ? settled.apply(band) : band))
        .toList();
  }

  /**
   * Judges by the bands' typical values. Counts are never below 1, so bands that mostly are outvote
   * a large one, such as a temperature.
   */
  private static boolean areReflectances(List<Double> typical) {
    return typical.stream().allMatch(value -> value < COUNTS)
        || 2 * typical.stream().filter(value -> value < 1).count() > typical.size();
  }

  /**
   * Tells whether Landsat's usual offset would leave all bands well below 0, as it does with the
   * ten-thousandths of Collection 1.
   */
  private static boolean lackOffset(Storage storage, List<Scene> scenes, Predicate<Band> shifted) {
    List<Boolean> negative = new ArrayList<>();
    scenes.stream()
        .flatMap(scene -> scene.bands().stream())
        .filter(shifted)
        .limit(MAX_BANDS)
        .forEach(
            band -> {
              double[] values =
                  magnitudes(storage, band.scaled(Scaling.NONE, band.origin()), false);
              if (values.length > 0) {
                negative.add(band.scaling().apply(values[values.length / 2]) < DARKEST);
              }
            });
    return !negative.isEmpty() && !negative.contains(false);
  }

  /**
   * Looks at the scenes of one input: of a stack of dates, at the first, the middle and the last.
   */
  public static List<Unscaled> sample(Storage storage, List<Scene> scenes) {
    List<Unscaled> found = new ArrayList<>();
    boolean stack = scenes.stream().anyMatch(Scene::isOfStack);
    for (int i = 0; i < scenes.size(); i += stack ? Math.max(1, (scenes.size() - 1) / 2) : 1) {
      for (Band band : scenes.get(i).bands()) {
        if (band.type().isMeasure()
            && (band.origin() == Band.Origin.ASSUMED || band.origin() == Band.Origin.USER)) {
          double[] values = magnitudes(storage, band, false);
          if (values.length > 0 && values[values.length / 2] > UNSCALED) {
            found.add(new Unscaled(band, values[values.length / 2]));
          }
        }
      }
    }
    return found;
  }

  /** Tells whether a band's typical value is a reflectance or an index. */
  static boolean looksScaled(Storage storage, Band band) {
    double[] values = magnitudes(storage, band.scaled(Scaling.NONE, band.origin()), true);
    return values.length == 0 || values[values.length / 2] <= UNSCALED;
  }

  /** Returns, sorted, a sample of the first block that has any value other than 0. */
  private static double[] magnitudes(Storage storage, Band band, boolean everywhere) {
    try (RasterFile file = band.open(storage)) {
      RasterFile.Layout layout = file.layout();
      Set<Window> blocks = new LinkedHashSet<>();
      Stream.of(PLACES).forEach(place -> blocks.add(blockAt(layout, place)));
      blocks.addAll(everywhere ? layout.blocks() : List.of());
      ValidValues valid = band.valid();
      for (Window block : blocks) {
        double[] all =
            TileValues.toDoubles(
                file.read(block, band.channels()).get(0),
                band.scaling().scale(),
                band.scaling().offset(),
                valid.excluded(),
                valid.min(),
                valid.max());
        // An odd step, so that the samples do not all fall in one column.
        int step = all.length / SAMPLES | 1;
        double[] values =
            IntStream.iterate(0, i -> i < all.length, i -> i + step)
                .mapToDouble(i -> Math.abs(all[i]))
                .filter(value -> value > 0)
                .sorted()
                .toArray();
        if (values.length > 0) {
          return values;
        }
      }
      return new double[0];
    }
  }

  private static Window blockAt(RasterFile.Layout layout, int[] sixths) {
    return new Window(
            layout.columns() * sixths[0] / 6 / layout.blockWidth() * layout.blockWidth(),
            layout.rows() * sixths[1] / 6 / layout.blockHeight() * layout.blockHeight(),
            layout.blockWidth(),
            Math.min(MAX_ROWS, layout.blockHeight()))
        .intersection(new Window(0, 0, layout.columns(), layout.rows()));
  }

  /**
   * Says which flags scale a band: its sensor's if that is known, else those of the usual sensors.
   */
  public static String advice(Band band) {
    Scaling usual = band.type().scaling();
    return usual == null
        ? "Give --scale and --offset, such as --scale 0.0001, or for Landsat Collection 2 --scale"
            + " 0.0000275 --offset -0.2."
        : "%s has --scale %s --offset %s."
            .formatted(
                band.type().sensor(), Text.number(usual.scale()), Text.number(usual.offset()));
  }

  /** Says so if a band's brightest stored value does not fit its scaling. */
  public static Optional<String> ofRange(Scene scene, Band band, double brightest) {
    double offset = band.scaling().offset();
    if (band.origin() != Band.Origin.PRODUCT && Math.abs(offset) > UNSCALED) {
      return Optional.of(
          "%s: the offset %s of %s makes no reflectance, since it is added after the scale. %s"
              .formatted(scene.id(), Text.number(offset), band.name(), advice(band)));
    }
    double reflectance = brightest * band.scaling().scale();
    if (band.origin() == Band.Origin.PRODUCT
        || brightest <= 0
        || (reflectance >= 0.001 && reflectance < COUNTS)) {
      return Optional.empty();
    }
    return Optional.of(
        "%s: the values of %s reach %s, which the scale %s makes no reflectance. Give the right one with --scale. %s"
            .formatted(
                scene.id(),
                band.name(),
                Text.number(Math.rint(brightest * 100) / 100),
                Text.number(band.scaling().scale()),
                brightest <= UNSCALED
                    ? "If they are reflectance already: --scale 1 --offset 0."
                    : otherAdvice(band)));
  }

  /** The sensor's usual scale is no advice where it is the one that does not fit. */
  private static String otherAdvice(Band band) {
    Scaling usual = band.type().scaling();
    return usual != null && usual.scale() == band.scaling().scale()
        ? "Reflectance is the value x scale + offset."
        : advice(band);
  }

  /**
   * Says so if a band of Sentinel-2 probably has an offset that its file does not declare.
   *
   * @param darkest the least stored value in all spectral bands, or NaN. Just around 1000 in many
   *     bands, it shows the offset where the date does not.
   */
  public static Optional<String> ofOffset(
      Scene scene, Band band, ValueOverride override, double darkest) {
    boolean raised = darkest > 900 && darkest < 1300 && scene.bands().size() >= MANY_BANDS;
    String baseline = scene.acquisition().baseline();
    boolean shifted =
        baseline == null
            ? raised
                || scene.date().filter(day -> !day.isBefore(SentinelOffset.FIRST_DAY)).isPresent()
            : baseline.compareTo("04") > 0;
    if (!shifted
        || override.offset() != null
        || !band.type().sensor().equals(Sensor.SENTINEL_2)
        || band.origin() == Band.Origin.PRODUCT
        || (band.origin() == Band.Origin.FILE && baseline == null)
        || !band.scaling().equals(Scaling.TEN_THOUSANDTHS)) {
      return Optional.empty();
    }
    return Optional.of(
        scene.shown()
            + " declares no offset, but Sentinel-2 has stored reflectance + 1000 since baseline"
            + " 04.00 of "
            + SentinelOffset.FIRST_DAY
            + ". Unless that was removed, give --offset -0.1"
            + declaring(scene));
  }

  /** GDAL edits only a plain local file, and all its bands alike. */
  private static String declaring(Scene scene) {
    Map<Boolean, Set<String>> files =
        scene.bands().stream()
            .collect(
                Collectors.partitioningBy(
                    band -> band.type().kind() == SensorBand.Kind.SPECTRAL,
                    Collectors.mapping(
                        band -> Storage.display(band.source().file().path()),
                        Collectors.toCollection(TreeSet::new))));
    Set<String> spectral = files.getOrDefault(true, Set.of());
    return Collections.disjoint(spectral, files.getOrDefault(false, Set.of()))
            && spectral.stream().allMatch(file -> file.matches("(?is)(?!.*!/)/.*\\.(tiff?|vrt)"))
        ? spectral.stream()
            .map(
                file -> Advice.command("gdal_edit.py", "-scale", "0.0001", "-offset", "-0.1", file))
            .collect(Collectors.joining(" && ", ", or for this scene only: ", ""))
        : ".";
  }
}
