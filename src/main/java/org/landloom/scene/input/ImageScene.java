package org.landloom.scene.input;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.format.ImageMetadata;
import org.landloom.format.image.ImageFile;
import org.landloom.grid.SampleType;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.scene.Acquisition;
import org.landloom.scene.Band;
import org.landloom.scene.BandSource;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.scene.sensor.ValidValues;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Describes images that are not part of a product, each of which is one band, a stack of bands, a
 * stack of dates, or both.
 */
final class ImageScene {
  private static final List<String> DATE_ITEMS =
      List.of(
          "RANGEBEGINNINGDATE",
          "DATE_ACQUIRED",
          "ACQUISITION_DATE",
          "SENSING_TIME",
          "PRODUCT_START_TIME",
          "datetime");

  private record Named(Path path, BandNames.Word word) {}

  private final Storage storage;
  private final SceneInput input;
  private final Path path;
  private final ImageFile file;
  private final ImageMetadata metadata;
  private final Optional<SampleType> masked;
  private final SceneOptions options;

  private ImageScene(
      Storage storage, SceneInput input, Path path, ImageFile file, SceneOptions options) {
    this.storage = storage;
    this.input = input;
    this.path = path;
    this.file = file;
    this.metadata = file.metadata();
    this.masked = file.maskedType();
    this.options = options;
  }

  /** Returns a scene for each date, with the bands of all the input's images. */
  static List<Scene> read(
      Storage storage, SceneInput input, SceneOptions options, Consumer<String> warnings) {
    List<Scene> parts = new ArrayList<>();
    for (Path path : needed(input, options)) {
      if (path.getName().matches("(?i)L[CETO]0\\d_L[12].._.*_B\\d+\\.tif")) {
        throw new BadInputException(
            Storage.display(path)
                + " is a Landsat band, but its MTL.txt is not beside it. Fetch that too, and give"
                + " the folder.");
      }
      try (ImageFile file = ImageFile.open(storage, new FileLocation(path, null))) {
        parts.addAll(new ImageScene(storage, input, path, file, options).scenes(warnings));
      }
    }
    if (parts.isEmpty()) {
      throw new BadInputException(
          Storage.display(input.path())
              + " has no band that is of use. Give the files of the spectral bands too.");
    }
    return SceneParts.join(parts);
  }

  /**
   * Leaves out the files of unwanted bands, and resampled copies of those at their native
   * resolution.
   */
  private static List<Path> needed(SceneInput input, SceneOptions options) {
    List<Path> stacks = new ArrayList<>();
    List<Named> named = new ArrayList<>();
    for (Path path : input.images()) {
      BandNames.within(ProductName.of(path.getName()))
          .filter(word -> input.images().size() > 1)
          .ifPresentOrElse(word -> named.add(new Named(path, word)), () -> stacks.add(path));
    }
    Set<SensorBand> original =
        named.stream()
            .map(Named::word)
            .filter(ImageScene::isNative)
            .map(BandNames.Word::band)
            .collect(Collectors.toSet());
    named.removeIf(
        file ->
            file.word.band().kind() == SensorBand.Kind.UNUSED
                || (original.contains(file.word.band()) && !isNative(file.word)));
    options.among(named, file -> file.word.band()).forEach(file -> stacks.add(file.path));
    return stacks;
  }

  private static boolean isNative(BandNames.Word word) {
    return word.metres() > 0 && word.metres() == word.band().metres();
  }

  private List<Scene> scenes(Consumer<String> warnings) {
    int channels = file.stored().layout().channels();
    // GDAL calls the fourth of any four bytes alpha, so it may be a band all the same.
    boolean alpha =
        file.hasAlpha()
            && options.channels().size() != channels
            && metadata.text(channels - 1, ImageMetadata.DESCRIPTION).isEmpty();
    List<String> descriptions =
        IntStream.range(0, channels - (alpha ? 1 : 0))
            .mapToObj(channel -> metadata.text(channel, ImageMetadata.DESCRIPTION).orElse(""))
            .toList();
    List<ChannelNames.Step> steps =
        new ChannelNames(path, metadata, descriptions, options, warnings).steps();
    SortedMap<Integer, SensorBand> known = steps.get(0).bands();
    if (known.values().iterator().next().kind() == SensorBand.Kind.UNUSED) {
      return List.of();
    }

    List<Integer> spectral =
        known.entrySet().stream()
            .filter(band -> band.getValue().isSpectral())
            .map(Map.Entry::getKey)
            .toList();
    boolean stack = steps.size() == 1 && spectral.size() > 1;
    // In 8 bits, black is a colour.
    boolean filled =
        stack
            && Double.isNaN(file.noData(spectral.get(0), masked))
            && file.stored().layout().type().bytes() > 1;
    BandSource source =
        BandSource.of(new FileLocation(path, null), file, masked)
            .withZeroFill(filled ? spectral : List.of());
    // A stack with a band's word in its name only seemed to belong to other files.
    boolean alone =
        known.size() > 1 && BandNames.within(ProductName.of(path.getName())).isPresent();
    if (alone && options.selects() && input.images().size() > 1) {
      throw new BadInputException(
          "%s is named like one band but has %s, and other files are named like the rest of its scene. Take the band's word out of its name."
              .formatted(Storage.display(path), descriptions.size()));
    }
    String id = alone ? ProductName.of(path.getName()) : input.id();
    Acquisition made = acquisition(id);
    List<LocalDate> dates = steps.size() == 1 ? List.of() : dates(steps);
    List<Scene> scenes = new ArrayList<>();
    for (ChannelNames.Step step : steps) {
      List<Band> bands = new ArrayList<>();
      step.bands().forEach((channel, type) -> bands.add(band(type, source, channel, stack)));
      Scene scene =
          new Scene(id, alone ? path : input.path(), SceneParts.sensor(bands), made, bands, 0);
      scenes.add(steps.size() == 1 ? scene : SceneParts.ofStack(scene, scenes.size(), dates));
    }
    return scenes;
  }

  /** Returns a date for each step of a stack, or none. */
  private List<LocalDate> dates(List<ChannelNames.Step> steps) {
    List<LocalDate> given = options.dates().dates();
    List<LocalDate> own = steps.stream().flatMap(step -> Stream.ofNullable(step.date())).toList();
    if (given.size() == steps.size()) {
      return given;
    } else if (own.size() == steps.size()) {
      return own;
    } else if (!given.isEmpty()) {
      throw new OptionsException(
          "%s repeats its bands for %s dates, but --dates has %s. Give one for each."
              .formatted(Storage.display(path), steps.size(), given.size()));
    }
    return List.of();
  }

  private Band band(SensorBand type, BandSource source, int channel, boolean stack) {
    ValidValues known = type.valid();
    ValidValues valid =
        stack && type.isSpectral()
            ? new ValidValues(known.min(), known.max(), Double.NaN, Double.NaN)
            : known;
    double noData =
        source.zeroFill().contains(channel)
            ? source.type().spareValue()
            : file.noData(channel, masked);
    if (!type.isMeasure()) {
      return Band.of(type, source, channel, ownScaling(channel), valid.without(noData));
    }
    DeclaredValues declared = declared(source.type(), channel);
    Scaling scaling = scaling(type, channel, declared);
    // GDAL keeps the attributes of packed values when it unpacks them.
    boolean unpacked =
        source.type().isFloating()
            && scaling.equals(Scaling.NONE)
            && !declared.scaling().equals(Scaling.NONE)
            && ScaleCheck.looksScaled(
                storage, Band.of(type, source, channel, scaling, valid.without(noData)));
    return Band.of(
        type,
        source,
        channel,
        scaling,
        (unpacked ? declared.narrowUnpacked(valid) : declared.narrow(valid, scaling))
            .without(noData));
  }

  /**
   * GDAL gives a NetCDF variable's attributes to the image as name#attribute, and less exactly to
   * its band.
   */
  private DeclaredValues declared(SampleType type, int channel) {
    String variable =
        metadata
            .text(channel, "NETCDF_VARNAME")
            .or(() -> metadata.text(channel, ImageMetadata.DESCRIPTION))
            .orElse("");
    Function<String, String> text =
        name ->
            metadata
                .text(ImageMetadata.IMAGE, variable + "#" + name)
                .or(() -> metadata.text(channel, name))
                .or(() -> metadata.text(ImageMetadata.IMAGE, name))
                .orElse("");
    // GDAL turns _Unsigned into the band's type, but leaves the other attributes signed.
    boolean unsigned =
        text.apply("_Unsigned").equalsIgnoreCase("true") || !text.apply("NETCDF_VARNAME").isEmpty();
    return new DeclaredValues(type, unsigned, name -> ImageMetadata.numbers(text.apply(name)));
  }

  private Scaling ownScaling(int channel) {
    return new Scaling(
        metadata.number(channel, ImageMetadata.SCALE).orElse(1.0),
        metadata.number(channel, ImageMetadata.OFFSET).orElse(0.0));
  }

  /**
   * Floats may have been scaled since their attributes were written, so only their own scaling
   * counts.
   */
  private Scaling scaling(SensorBand type, int channel, DeclaredValues declared) {
    Scaling own = DeclaredValues.ofBand(DeclaredValues.meant(ownScaling(channel)), type);
    if (!own.equals(Scaling.NONE) || file.stored().layout().type().isFloating()) {
      return own;
    }
    return SentinelOffset.of(path, metadata, channel)
        .filter(
            unused ->
                type.sensor().equals(Sensor.SENTINEL_2)
                    && file.stored().layout().type().bytes() > 1)
        .orElseGet(() -> DeclaredValues.ofBand(declared.scaling(), type));
  }

  /**
   * The day comes from the metadata, the file's name or a band file's folder, in this order. TIFF's
   * own date tag is left aside: it tells when the file was written.
   */
  private Acquisition acquisition(String id) {
    Acquisition named = Acquisition.fromName(id + " " + path.getName());
    boolean ofBand = BandNames.within(ProductName.of(path.getName())).isPresent();
    return DATE_ITEMS.stream()
        .flatMap(name -> metadata.text(ImageMetadata.IMAGE, name).flatMap(Dates::parse).stream())
        .findFirst()
        .or(() -> Dates.within(path.getName()))
        .or(() -> Dates.within(id))
        .or(() -> Dates.within(ofBand ? path.getParent().getName() : ""))
        .map(named::on)
        .orElse(named);
  }
}
