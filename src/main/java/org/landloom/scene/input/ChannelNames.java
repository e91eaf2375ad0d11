package org.landloom.scene.input;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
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
  private final String shown;
  private final Sensor sensor;
  private final List<String> descriptions;
  private final BandNames.@Nullable Word ofFile;
  private final SceneOptions options;

  ChannelNames(Path path, List<String> descriptions, SceneOptions options) {
    this.shown = Storage.display(path);
    this.sensor = Sensor.ofFile(path.getName());
    this.descriptions = descriptions;
    this.ofFile = BandNames.within(ProductName.of(path.getName())).orElse(null);
    this.options = options;
  }

  /** Tells whether the descriptions give each channel a date of its own. */
  boolean isDated() {
    return descriptions.size() > 1
        && descriptions.stream().flatMap(text -> Dates.within(text).stream()).distinct().count()
            == descriptions.size();
  }

  /**
   * Returns the band of each channel of one date, if it is one. Names come from --bands, else from
   * the descriptions, else from the file's name.
   */
  List<Optional<SensorBand>> bands() {
    List<Optional<SensorBand>> bands =
        choose().stream().map(band -> band.map(this::asAsked)).toList();
    Set<String> seen = new HashSet<>();
    for (SensorBand band : bands.stream().flatMap(Optional::stream).toList()) {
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

  private List<Optional<SensorBand>> choose() {
    int channels = descriptions.size();
    int dates = options.dates().dates().size();
    List<Optional<SensorBand>> own =
        descriptions.stream().map(text -> BandNames.described(text, sensor)).toList();
    List<Optional<SensorBand>> given =
        options.channels().stream()
            .map(name -> BandNames.whole(name, sensor).or(() -> BandNames.typed(name)))
            .toList();
    if (ofFile != null
        && channels == (ofFile.band().kind() == SensorBand.Kind.PICTURE ? 3 : 1)
        && !isOnlyAWord(own)) {
      return List.of(Optional.of(ofFile.band()));
    }
    boolean fits =
        !given.isEmpty()
            && (channels == given.size()
                || channels == given.size() * dates
                || (given.size() == 1 && isDated()));
    long named = own.stream().flatMap(Optional::stream).count();
    if (fits
        && (given.size() > 1 || ofFile == null || channels == 1)
        && (!options.selects() || agree(given, own))) {
      return given;
    } else if (named > 0 && !isDated() && (channels != dates || isAStack(own))) {
      return own;
    } else if ((channels == 1 && !options.selects()) || channels == dates || isDated()) {
      return List.of(
          Optional.ofNullable(ofFile)
              .map(BandNames.Word::band)
              .or(() -> own.get(0))
              .or(() -> BandNames.column(SensorBand.UNNAMED)));
    }
    throw new OptionsException(unnamed(channels, given.size(), dates));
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
    return given.size() != own.size()
        || IntStream.range(0, own.size())
            .allMatch(
                i ->
                    own.get(i).isEmpty()
                        || own.get(i)
                            .map(SensorBand::commonName)
                            .equals(given.get(i).map(SensorBand::commonName)));
  }

  /** A band that has only a common name is the sensor's whose name the user asks for it by. */
  private SensorBand asAsked(SensorBand band) {
    return options.bands().stream()
        .filter(name -> !band.sensor().isKnown() && band.answersTo(name))
        .flatMap(name -> BandNames.column(name).stream())
        .findFirst()
        .orElse(band);
  }

  private String unnamed(int channels, int given, int dates) {
    if (options.selects()) {
      return "%s has %s without names, and --bands gives %s. Name each in order: --bands B02,B03,..."
          .formatted(shown, Text.count(channels, "band"), given);
    }
    String said =
        (given > 0 ? ", but --bands names " + given : "")
            + (dates > 0 ? (given > 0 ? " and" : ", but") + " --dates has " + dates : "");
    return "%s has %s bands%s. Name them all in order, as in --bands blue,green,red,nir, or give a date for each with --dates."
        .formatted(shown, channels, said.isEmpty() ? " without names or dates" : said);
  }
}
