package org.landloom.scene.input;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.ImageMetadata;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.run.Text;
import org.landloom.scene.ProductName;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.Storage;

/** Decides which band each channel of a GeoTIFF is, and whether they repeat for several dates. */
final class ChannelNames {
  private static final Pattern TIME = Pattern.compile("[T ]\\d\\d:?\\d\\d(:?\\d\\d)?");

  /** The bands of one date, by their channels, and the date that their descriptions give. */
  record Step(SortedMap<Integer, SensorBand> bands, @Nullable LocalDate date) {}

  private final String shown;
  private final ShownSensor evidence;
  private final Sensor sensor;
  private final List<String> descriptions;
  private final BandNames.@Nullable Word ofFile;
  private final SceneOptions options;
  private final Consumer<String> warnings;

  /** Whether the file or the user calls a band by one of Landsat's numbers. */
  private final boolean numbered;

  ChannelNames(
      Path path,
      ImageMetadata metadata,
      List<String> descriptions,
      SceneOptions options,
      Consumer<String> warnings) {
    this.shown = Storage.display(path);
    List<String> names =
        descriptions.stream().allMatch(String::isEmpty) ? options.channels() : descriptions;
    this.evidence = ShownSensor.of(path, metadata, names);
    this.sensor = evidence.sensor();
    this.numbered = names.stream().anyMatch(BandNames::isNumbered);
    this.descriptions = descriptions;
    this.ofFile = BandNames.within(ProductName.of(path.getName())).orElse(null);
    this.options = options;
    this.warnings = warnings;
  }

  /** Tells whether the descriptions give each channel a time of its own. */
  private boolean isDated() {
    return descriptions.size() > 1
        && descriptions.stream()
                .flatMap(
                    text ->
                        Dates.within(text)
                            .map(
                                day ->
                                    day
                                        + TIME.matcher(text)
                                            .results()
                                            .map(MatchResult::group)
                                            .findFirst()
                                            .orElse(""))
                            .stream())
                .distinct()
                .count()
            == descriptions.size();
  }

  /**
   * Returns the file's dates in order, each with at least one band. Names come from the
   * descriptions or --bands, else from the file's name.
   */
  List<Step> steps() {
    List<Step> repeated = RepeatedBands.of(descriptions, sensor);
    repeated.forEach(step -> step.bands().replaceAll((channel, band) -> evidence.own(band)));
    if (!repeated.isEmpty()
        && options.channels().size() != descriptions.size()
        && (options.selects() || !givenFits())) {
      return repeated;
    }
    List<Optional<SensorBand>> bands = bands();
    boolean picture =
        bands.size() == 1 && bands.get(0).orElseThrow().kind() == SensorBand.Kind.PICTURE;
    List<Step> steps = new ArrayList<>();
    for (int first = 0; first < (picture ? 1 : descriptions.size()); first += bands.size()) {
      SortedMap<Integer, SensorBand> own = new TreeMap<>();
      for (int i = 0; i < bands.size(); i++) {
        int channel = first + i;
        bands.get(i).ifPresent(band -> own.put(channel, band));
      }
      steps.add(new Step(own, Dates.within(descriptions.get(first)).orElse(null)));
    }
    return steps;
  }

  /** Returns the band of each channel of one date, if it is one. */
  private List<Optional<SensorBand>> bands() {
    List<Optional<SensorBand>> bands =
        choose().stream().map(band -> band.map(evidence::own).map(this::asAsked)).toList();
    List<SensorBand> known = bands.stream().flatMap(Optional::stream).toList();
    if ((numbered || lacksSatellite()) && known.stream().noneMatch(SensorBand::isMeasure)) {
      throw new OptionsException(whichLandsat());
    }
    List<Sensor> sensors =
        known.stream()
            .filter(SensorBand::isSpectral)
            .map(SensorBand::sensor)
            .filter(Sensor::isKnown)
            .distinct()
            .toList();
    if (sensors.size() > 1) {
      throw new OptionsException(
          "%s would have bands of both %s and %s. Give --bands common names, such as red and nir."
              .formatted(shown, sensors.get(0), sensors.get(1)));
    }
    Set<String> seen = new HashSet<>();
    for (SensorBand band : known) {
      if (!seen.add(band.commonName())) {
        throw new BadInputException(
            "%s has the band %s twice. Give each date a file of its own, or name each band once with --bands."
                .formatted(shown, band.name()));
      }
    }
    if (seen.isEmpty()) {
      throw new OptionsException(
          shown
              + " needs each band named once, from blue, green, red, nir, swir1, swir2, ndvi, evi"
              + " and ndwi. Check --bands.");
    }
    return bands;
  }

  private boolean givenFits() {
    int given = options.channels().size();
    return given > 0
        && (descriptions.size() == given
            || descriptions.size() == given * options.dates().dates().size()
            || (given == 1 && isDated()));
  }

  /** Where the names show Landsat's surface reflectance, a common name stands for that too. */
  private Optional<SensorBand> given(String name) {
    return BandNames.of(sensor, name)
        .filter(unused -> numbered)
        .or(() -> BandNames.whole(name, sensor))
        .or(() -> BandNames.typed(name));
  }

  private List<Optional<SensorBand>> choose() {
    int channels = descriptions.size();
    int dates = options.dates().dates().size();
    List<Optional<SensorBand>> own =
        descriptions.stream().map(text -> BandNames.described(text, sensor)).toList();
    List<Optional<SensorBand>> given = options.channels().stream().map(this::given).toList();
    if (ofFile != null
        && channels == (ofFile.band().kind() == SensorBand.Kind.PICTURE ? 3 : 1)
        && !isOnlyAWord(own)) {
      return List.of(Optional.of(ofName(ofFile.band())));
    }
    long named = own.stream().flatMap(Optional::stream).count();
    if (givenFits()
        && (given.size() > 1 || ofFile == null || channels == 1)
        && (!options.selects() || agree(given, own))) {
      return reconciled(given, own);
    } else if (named > 0 && !isDated() && (channels != dates || isAStack(own))) {
      return own;
    } else if ((channels == 1 && !options.selects()) || channels == dates || isDated()) {
      return List.of(
          Optional.ofNullable(ofFile)
              .map(word -> ofName(word.band()))
              .or(() -> own.get(0))
              .or(() -> BandNames.column(SensorBand.UNNAMED)));
    }
    throw new OptionsException(unnamed(channels, given.size(), dates));
  }

  /** Files are sorted into scenes by their own names, in which a bare number is Sentinel-2's. */
  private SensorBand ofName(SensorBand band) {
    if (evidence.ofProduct()
        && band.isSpectral()
        && band.sensor().equals(Sensor.SENTINEL_2)
        && !sensor.equals(Sensor.SENTINEL_2)) {
      throw new BadInputException(
          "%s lies in a product of %s, but is named like a band of Sentinel-2. Start its name with the product's, or move it out."
              .formatted(shown, sensor));
    }
    return band;
  }

  /**
   * Settles between --bands and the descriptions. Where they agree, a description may add the
   * sensor. Where --bands only has another order, the descriptions count. Else it renames.
   */
  private List<Optional<SensorBand>> reconciled(
      List<Optional<SensorBand>> given, List<Optional<SensorBand>> own) {
    OptionalInt clash =
        IntStream.range(0, own.size())
            .filter(i -> own.get(i).isPresent() && given.get(i % given.size()).isPresent())
            .filter(i -> !agree(List.of(given.get(i % given.size())), List.of(own.get(i))))
            .findFirst();
    if (clash.isEmpty()) {
      return IntStream.range(0, given.size())
          .mapToObj(
              i ->
                  given
                      .get(i)
                      .map(band -> band.sensor().isKnown() ? band : own.get(i).orElse(band)))
          .toList();
    }
    boolean reordered =
        given.size() == own.size() && isAStack(own) && commonNames(given).equals(commonNames(own));
    int at = clash.getAsInt();
    warnings.accept(
        "%s describes its band %s as %s, but --bands calls it %s. %s"
            .formatted(
                shown,
                at + 1,
                descriptions.get(at),
                options.channels().get(at % given.size()),
                reordered
                    ? "The descriptions were followed. If they are wrong, correct them in the file."
                    : "--bands was followed. If the descriptions are right, leave it out."));
    return reordered ? own : given;
  }

  private static List<String> commonNames(List<Optional<SensorBand>> bands) {
    return bands.stream().flatMap(Optional::stream).map(SensorBand::commonName).sorted().toList();
  }

  private boolean lacksSatellite() {
    return evidence.isAnyLandsat()
        && descriptions.stream().anyMatch(text -> text.matches("B\\d.*"));
  }

  /** Tools number channels b1, b2 and so on, whatever is in them. */
  private boolean isAStack(List<Optional<SensorBand>> own) {
    return own.stream().flatMap(Optional::stream).distinct().count() > 1
        && !descriptions.get(0).matches("(?i)b0?1");
  }

  /**
   * A file's name may hold a colour by chance, as in red_river.tif, where the description says B08.
   */
  private boolean isOnlyAWord(List<Optional<SensorBand>> own) {
    return options.selects()
        && !requireNonNull(ofFile).band().sensor().isKnown()
        && own.get(0).filter(band -> band.sensor().isKnown()).isPresent();
  }

  private static boolean agree(List<Optional<SensorBand>> given, List<Optional<SensorBand>> own) {
    return IntStream.range(0, own.size())
        .allMatch(
            i ->
                own.get(i).isEmpty()
                    || own.get(i)
                        .map(SensorBand::commonName)
                        .equals(given.get(i % given.size()).map(SensorBand::commonName)));
  }

  /** A band that has only a common name is the sensor's whose name the user asks for it by. */
  private SensorBand asAsked(SensorBand band) {
    return options.bands().stream()
        .filter(name -> !band.sensor().isKnown() && band.answersTo(name))
        .flatMap(name -> BandNames.column(name).stream())
        .findFirst()
        .orElse(band);
  }

  /**
   * Sentinel-2's usual stacks are those of L1C, of L2A, and of its bands up to 20 m and of 10 m.
   */
  private static String example(int channels) {
    List<SensorBand> all =
        BandNames.of(Sensor.SENTINEL_2).stream().filter(SensorBand::isSpectral).toList();
    return Stream.<Predicate<SensorBand>>of(
            band -> true,
            band -> !band.name().equals("B10"),
            band -> band.metres() <= 20,
            band -> band.metres() == 10)
        .map(kept -> all.stream().filter(kept).map(SensorBand::name).toList())
        .filter(names -> names.size() == channels)
        .findFirst()
        .map(
            names ->
                ". If they are Sentinel-2's in their usual order: --bands "
                    + String.join(",", names))
        .orElse(", by names such as B04 or red, with --bands.");
  }

  private String whichLandsat() {
    return shown
        + " does not show which Landsat it is of, and band 4 is red on Landsat 8 and 9 but near"
        + " infrared before. Start its name with LC09_, LC08_, LE07_ or LT05_"
        + (numbered ? "." : ", or with S2_ if it is Sentinel-2's.");
  }

  private String unnamed(int channels, int given, int dates) {
    if (lacksSatellite() || (numbered && BandNames.of(sensor, "SR_B4").isEmpty())) {
      return whichLandsat();
    } else if (options.selects() && descriptions.stream().noneMatch(String::isEmpty)) {
      return "%s has no known band among %s. If these are optical bands, name all %s in order with --bands."
          .formatted(shown, StringUtils.abbreviate(String.join(", ", descriptions), 60), channels);
    } else if (options.selects()) {
      return "%s has %s without names, and --bands gives %s. Name each in order%s"
          .formatted(shown, Text.count(channels, "band"), given, example(channels));
    }
    String said =
        (given > 0 ? ", but --bands names " + given : "")
            + (dates > 0 ? (given > 0 ? " and" : ", but") + " --dates has " + dates : "");
    return "%s has %s bands%s. Name them all in order, as in --bands blue,green,red,nir, or give a date for each with --dates."
        .formatted(shown, channels, said.isEmpty() ? " without names or dates" : said);
  }
}
