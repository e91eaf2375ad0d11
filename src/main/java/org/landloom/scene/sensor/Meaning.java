package org.landloom.scene.sensor;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.SampleType;
import org.landloom.scene.Scaling;

/**
 * What the name of a band, a variable or a band's file says.
 *
 * @param name the common name
 * @param usual the sensor's scaling of whole numbers, if it has one
 */
record Meaning(
    String pattern,
    String name,
    String sensor,
    @Nullable Scaling usual,
    Layer.Valid valid,
    @Nullable QualityFlags flags) {
  private static final String MODIS = "MODIS";
  private static final String SENTINEL = "Sentinel-2";
  private static final String COPERNICUS = "Copernicus Global Land";
  private static final String MOD13 = "(?:(?:250m|500m|1_km)_(?:16_days|monthly)_)";
  private static final Scaling TEN_THOUSANDTHS = new Scaling(0.0001, 0);
  private static final List<Meaning> ALL = table();

  static final Meaning UNNAMED = plain(Observation.UNNAMED, Observation.UNNAMED);

  private static List<Meaning> table() {
    List<Meaning> all = new ArrayList<>();
    List<String> bands = List.of("blue", "green", "red", "nir", "swir1", "swir2");
    for (int i = 0; i < bands.size(); i++) {
      all.add(modis("sur_refl_b0" + "341267".charAt(i) + "(?:_1)?", bands.get(i), -100, 16_000));
    }
    for (String band : List.of("blue", "red", "nir")) {
      all.add(modis(MOD13 + band + "_reflectance", band, 0, 10_000));
      all.add(
          new Meaning(
              "ref_nor_" + band,
              band,
              COPERNICUS,
              new Scaling(0.0005, 0),
              new Layer.Valid(0, Double.MAX_VALUE, Double.NaN),
              null));
    }
    all.add(modis(MOD13 + "ndvi", "ndvi", -2000, 10_000));
    all.add(modis(MOD13 + "evi", "evi", -2000, 10_000));
    all.add(
        new Meaning(
            MOD13 + "composite_day_of_the_year|dayofyear",
            Observation.DAY,
            MODIS,
            Scaling.NONE,
            new Layer.Valid(1, 366, Double.NaN),
            null));
    all.add(flags("state_1km(?:_1)?|sur_refl_state_500m", MODIS, QualityFlags.MODIS_STATE));
    all.add(flags(MOD13 + "?pixel_reliability|summaryqa", MODIS, QualityFlags.MODIS_RELIABILITY));
    all.add(flags("tocr_qflag", COPERNICUS, QualityFlags.COPERNICUS));
    all.add(flags("qa_pixel", "Landsat", QualityFlags.LANDSAT));
    all.add(flags("scl(?:_\\d0m)?", SENTINEL, QualityFlags.SCL));
    List<String> numbers = List.of("02", "03", "04", "08", "11", "12");
    for (int i = 0; i < bands.size(); i++) {
      all.add(
          new Meaning(
              "(?<!refl_)b" + numbers.get(i) + "(?:_\\d0m)?",
              bands.get(i),
              SENTINEL,
              TEN_THOUSANDTHS,
              Layer.Valid.ALL.without(0),
              null));
    }
    Stream.concat(bands.stream(), Stream.of("ndvi", "evi", "ndwi", Observation.DAY))
        .forEach(name -> all.add(plain(name, name)));
    return List.copyOf(all);
  }

  private static Meaning modis(String pattern, String name, int min, int max) {
    return new Meaning(
        pattern, name, MODIS, TEN_THOUSANDTHS, new Layer.Valid(min, max, Double.NaN), null);
  }

  private static Meaning flags(String pattern, String sensor, QualityFlags flags) {
    return new Meaning(pattern, Observation.QUALITY, sensor, null, Layer.Valid.ALL, flags);
  }

  private static Meaning plain(String pattern, String name) {
    return new Meaning(pattern, name, GeoTiffLayers.PLAIN, null, Layer.Valid.ALL, null);
  }

  static String normal(String name) {
    return StringUtils.strip(name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]+", "_"), "_");
  }

  static Optional<Meaning> of(String name) {
    String normal = normal(name);
    return ALL.stream().filter(meaning -> normal.matches(meaning.pattern)).findFirst();
  }

  /** Finds the band that a file's name holds as a word. Of several, the last counts. */
  static Optional<Meaning> within(String fileName) {
    String normal = normal(fileName);
    Meaning best = null;
    int end = 0;
    for (Meaning meaning : ALL) {
      for (Matcher word = meaning.word().matcher(normal); word.find(); ) {
        if (word.end() > end) {
          best = meaning;
          end = word.end();
        }
      }
    }
    return Optional.ofNullable(best);
  }

  private Pattern word() {
    return Pattern.compile("(?<![^_])(?:" + pattern + ")(?![^_])");
  }

  /** Returns what remains of a file's name without this band: the same for all files of a scene. */
  String removedFrom(String fileName) {
    return word().matcher(normal(fileName)).replaceAll("");
  }

  /**
   * Returns the layer. MODIS's own scaling always counts, because its files declare the divisor
   * 10000 as their scale.
   */
  Layer layer(
      Layer.Source source,
      int channel,
      SampleType type,
      @Nullable Scaling declared,
      ScalingChoice asked,
      Layer.Valid stated) {
    if (flags != null) {
      return Layer.ofFlags(source, channel, flags);
    }
    boolean whole = !type.isFloating();
    double min = Math.max(stated.min(), valid.min());
    double max = Math.min(stated.max(), valid.max());
    Layer.Valid range = new Layer.Valid(min, max, valid.noData()).without(stated.noData());
    if (name.equals(Observation.DAY)) {
      return new Layer(source, channel, Scaling.NONE, range, null, false);
    }
    Scaling own =
        ObjectUtils.firstNonNull(sensor.equals(MODIS) ? null : declared, whole ? usual : null);
    if (own != null && (sensor.equals(MODIS) || sensor.equals(COPERNICUS))) {
      return new Layer(source, channel, own, range, null, false);
    }
    return new Layer(
        source,
        channel,
        asked.over(Objects.requireNonNullElse(own, Scaling.NONE)),
        range,
        null,
        declared == null || own == null || !asked.equals(ScalingChoice.NONE));
  }
}
