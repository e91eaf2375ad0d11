package org.landloom.scene.sensor;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scaling;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Reads a GeoTIFF that is a stack of bands, a stack of dates, both, or one band of a scene. Names
 * come from --bands, else from the bands' descriptions, else from the file's name.
 */
final class GeoTiffLayers {
  static final String PLAIN = "GeoTIFF";

  private final Path path;
  private final GeoTiffFile file;
  private final SensorOptions options;
  private final int channels;
  private final List<String> descriptions;

  private GeoTiffLayers(Path path, GeoTiffFile file, SensorOptions options) {
    this.path = path;
    this.file = file;
    this.options = options;
    this.channels = file.layout().channels();
    this.descriptions =
        IntStream.range(0, channels)
            .mapToObj(channel -> Objects.toString(file.channel(channel).name(), ""))
            .toList();
  }

  static List<Observation> read(Storage storage, Path path, SensorOptions options) {
    if (path.getName().matches("(?i)L[CETO]0\\d_L[12].._.*_B\\d+\\.tif")) {
      throw new BadInputException(
          Storage.display(path)
              + " is a Landsat band, but its MTL.txt is not beside it. Fetch that too, and give the"
              + " folder.");
    }
    try (ByteSource source = storage.open(path)) {
      return new GeoTiffLayers(path, new GeoTiffFile(source), options).read();
    }
  }

  private List<Observation> read() {
    String stem = ProductName.of(path.getName());
    Optional<Meaning> ofFile = Meaning.within(stem);
    int given = options.bands().size();
    int dates = options.dates().dates().size();
    List<Optional<Meaning>> described = descriptions.stream().map(Meaning::of).toList();
    boolean chosen =
        given > 0 && (channels == given || channels == given * dates || (given == 1 && isDated()));
    if (chosen && (given > 1 || ofFile.isEmpty())) {
      return observations(path.toString(), options.bands().stream().map(Meaning::of).toList());
    } else if (channels > 1
        && described.stream().flatMap(Optional::stream).distinct().count() > 1
        && !isDated()) {
      return observations(path.toString(), described);
    } else if (channels == 1 || channels == dates || isDated()) {
      String id =
          ofFile
              .map(band -> path.getParent() + "/" + band.removedFrom(stem))
              .orElse(path.toString());
      return observations(
          id, List.of(ofFile.or(() -> described.get(0)).or(() -> Optional.of(Meaning.UNNAMED))));
    }
    String said =
        (given > 0 ? ", but --bands names " + given : "")
            + (dates > 0 ? (given > 0 ? " and" : ", but") + " --dates has " + dates : "");
    throw new BadInputException(
        "%s has %s bands%s. Name them all in order, as in --bands blue,green,red,nir, or give a date for each with --dates."
            .formatted(
                Storage.display(path),
                channels,
                said.isEmpty() ? " without names or dates" : said));
  }

  private boolean isDated() {
    return channels > 1
        && descriptions.stream().map(Dates::within).flatMap(Optional::stream).distinct().count()
            == channels;
  }

  private List<Observation> observations(String id, List<Optional<Meaning>> bands) {
    List<Meaning> known = bands.stream().flatMap(Optional::stream).toList();
    if (known.isEmpty() || known.stream().map(Meaning::name).distinct().count() < known.size()) {
      throw new BadInputException(
          "%s needs each band named once, from blue, green, red, nir, swir1, swir2, ndvi, evi and ndwi. Check --bands."
              .formatted(Storage.display(path)));
    }
    Layer.Source source = Layer.Source.of(new FileLocation(path, null), file);
    int steps = channels / bands.size();
    List<Observation> observations = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      SortedMap<String, Layer> layers = new TreeMap<>();
      for (int band = 0; band < bands.size(); band++) {
        int channel = step * bands.size() + band;
        bands
            .get(band)
            .ifPresent(
                meaning ->
                    layers.put(
                        meaning.name(),
                        meaning.layer(
                            source,
                            channel,
                            file.layout().type(),
                            declared(channel),
                            options.scaling(),
                            Layer.Valid.ALL.without(file.noData()))));
      }
      observations.add(
          new Observation(
              steps == 1 ? id : id + "#" + step,
              path,
              known.get(0).sensor(),
              steps == 1 ? ownDate() : dateOf(step, steps),
              layers,
              steps > 1));
    }
    return observations;
  }

  private @Nullable Scaling declared(int channel) {
    GeoTiffFile.Channel said = file.channel(channel);
    Scaling scaling =
        new Scaling(
            Objects.requireNonNullElse(said.scale(), 1.0),
            Objects.requireNonNullElse(said.offset(), 0.0));
    return scaling.equals(Scaling.NONE) ? null : scaling;
  }

  private LocalDate dateOf(int step, int steps) {
    List<LocalDate> given = options.dates().dates();
    return given.size() == steps
        ? given.get(step)
        : Dates.within(descriptions.get(step)).orElseThrow();
  }

  /** TIFF's own date tag is left aside: it tells when the file was written. */
  private @Nullable LocalDate ownDate() {
    return Stream.of("RANGEBEGINNINGDATE", "DATE_ACQUIRED", "ACQUISITION_DATE", "SENSING_TIME")
        .flatMap(name -> file.metadata(name).flatMap(Dates::parse).stream())
        .findFirst()
        .or(() -> Dates.within(path.getName()))
        .or(
            () ->
                Meaning.within(path.getName())
                    .flatMap(band -> Dates.within(path.getParent().getName())))
        .orElse(null);
  }
}
