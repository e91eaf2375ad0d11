package org.landloom.scene;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.raster.Crs;
import org.landloom.raster.GeoTiffFile;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/** Reads a scene from one multi-band GeoTIFF, or from a folder with a GeoTIFF for each band. */
final class GeoTiffScene {
  private static final Pattern BAND_FILE =
      Pattern.compile("(?i)(?:.*[_.\\- ])?(B\\d\\d?|B8A|SCL|AOT|WVP|TCI)(?:[_-](\\d+)m)?\\.tiff?");

  private GeoTiffScene() {}

  static boolean isGeoTiff(String name) {
    return name.matches("(?i)[^.].*\\.tiff?");
  }

  /** Returns the band that a file's name ends in, as in {@code T33UUU_B04_10m.tif}. */
  static Optional<Band> bandOf(String name) {
    Matcher matcher = BAND_FILE.matcher(name);
    return isGeoTiff(name) && matcher.matches() ? Band.named(matcher.group(1)) : Optional.empty();
  }

  static Scene readStack(Storage storage, Path path, SceneOptions options) {
    try (ByteSource source = storage.open(path)) {
      GeoTiffFile file = new GeoTiffFile(source);
      List<Band> names = channelNames(file, source.name(), options);
      List<SceneBand> bands =
          options.choose(Set.copyOf(names), source.name()).stream()
              .map(band -> describe(band, path, file, List.of(names.indexOf(band)), options))
              .toList();
      String id = ProductName.of(path.getName());
      return new Scene(id, path, Acquisition.fromName(id), epsg(file, source.name()), bands);
    }
  }

  private static List<Band> channelNames(GeoTiffFile file, String shown, SceneOptions options) {
    int count = file.layout().channels();
    List<Band> own =
        IntStream.range(0, count)
            .mapToObj(channel -> Optional.ofNullable(file.channel(channel).name()))
            .flatMap(name -> name.flatMap(Band::named).stream())
            .distinct()
            .toList();
    if (own.size() == count) {
      return own;
    } else if (options.bands().size() == count) {
      return options.bands();
    }
    throw new UnnamedBandsException(
        "%s has %s without names, and --bands gives %s. Name each in order: --bands B02,B03,..."
            .formatted(shown, Text.count(count, "band"), options.bands().size()));
  }

  static Scene readFolder(Storage storage, Path folder, SceneOptions options) {
    String shown = Storage.display(folder);
    Map<Band, List<Path>> files = new EnumMap<>(Band.class);
    for (FileStatus file : storage.list(folder)) {
      bandOf(file.getPath().getName())
          .ifPresent(
              band -> files.computeIfAbsent(band, b -> new ArrayList<>()).add(file.getPath()));
    }
    List<SceneBand> bands = new ArrayList<>();
    Set<Integer> codes = new HashSet<>();
    for (Band band : options.choose(files.keySet(), shown)) {
      Path path = onlyFile(band, requireNonNull(files.get(band)), shown);
      try (ByteSource source = storage.open(path)) {
        GeoTiffFile file = new GeoTiffFile(source);
        List<Integer> channels = IntStream.range(0, file.layout().channels()).boxed().toList();
        if (channels.size() != (band == Band.TCI ? 3 : 1)) {
          throw new BadInputException(
              source.name()
                  + " is named like one band but has "
                  + channels.size()
                  + ". Give a stack to --input by its own path.");
        }
        SceneBand described = describe(band, path, file, channels, options);
        codes.add(epsg(file, source.name()));
        bands.add(described);
        if (codes.size() > 1 || !described.grid().coversTheSameAs(bands.get(0).grid())) {
          throw new BadInputException(
              "%s covers other ground than %s. Bring all bands to one CRS and extent with gdalwarp."
                  .formatted(source.name(), bands.get(0).file().fileName()));
        }
      }
    }
    String id = ProductName.of(folder.getName());
    Acquisition acquisition = Acquisition.fromName(id + " " + bands.get(0).file().fileName());
    return new Scene(id, folder, acquisition, codes.iterator().next(), bands);
  }

  private static Path onlyFile(Band band, List<Path> candidates, String folder) {
    List<Path> preferred =
        candidates.size() == 1
            ? candidates
            : candidates.stream()
                .filter(path -> path.getName().contains(band.resolution() + "m."))
                .toList();
    if (preferred.size() != 1) {
      throw new BadInputException(
          "%s holds %s files of band %s. Give each scene a folder of its own."
              .formatted(folder, candidates.size(), band));
    }
    return preferred.get(0);
  }

  private static SceneBand describe(
      Band band, Path path, GeoTiffFile file, List<Integer> channels, SceneOptions options) {
    GeoTiffFile.Channel channel = file.channel(channels.get(0));
    Scaling own =
        new Scaling(
            Objects.requireNonNullElse(channel.scale(), 1.0),
            Objects.requireNonNullElse(channel.offset(), 0.0));
    return new SceneBand(
        band,
        new FileLocation(path, null),
        channels,
        file.grid(),
        own.equals(Scaling.NONE) && band.isSpectral() ? options.scaling() : own,
        band == Band.SCL ? SceneClass.NO_DATA : file.noData());
  }

  private static int epsg(GeoTiffFile file, String shown) {
    OptionalInt code = file.projectedEpsg();
    if (code.isEmpty() || Crs.epsg(code.getAsInt()).metresPerUnit() != 1) {
      throw new BadInputException(
          shown
              + " is not north-up in a CRS with metres and an EPSG code, which square patches need."
              + " Project it first, for example with gdalwarp -t_srs EPSG:32633.");
    }
    return code.getAsInt();
  }
}
