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
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Crs;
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
      Map<Band, Integer> channels = channels(file, source.name(), options);
      List<SceneBand> bands =
          options.choose(channels.keySet(), source.name()).stream()
              .map(
                  band ->
                      describe(
                          band, path, file, List.of(requireNonNull(channels.get(band))), options))
              .toList();
      String id = ProductName.of(path.getName());
      return new Scene(id, path, Acquisition.fromName(id), epsg(file, source.name()), bands);
    }
  }

  /** The file's own names come first: --bands names channels only where it agrees with them. */
  private static Map<Band, Integer> channels(GeoTiffFile file, String shown, SceneOptions options) {
    int count = file.layout().channels();
    Map<Band, Integer> own = new EnumMap<>(Band.class);
    for (int channel = 0; channel < count; channel++) {
      String description = Objects.toString(file.channel(channel).name(), "");
      Optional<Band> band = Band.named(description.strip().replaceFirst("(?s)[^\\p{Alnum}].*", ""));
      if (band.isPresent() && own.put(band.get(), channel) != null) {
        throw new BadInputException(
            shown + " has the band " + band.get() + " twice. Give each date a file of its own.");
      }
    }
    Map<Band, Integer> given = new EnumMap<>(Band.class);
    options.bands().forEach(band -> given.put(band, given.size()));
    if (given.size() == count && given.entrySet().containsAll(own.entrySet())) {
      return given;
    } else if (!own.isEmpty()) {
      return own;
    }
    throw new UnnamedBandsException(
        "%s has %s without names, and --bands gives %s. Name each in order: --bands B02,B03,..."
            .formatted(shown, Text.count(count, "band"), given.size()));
  }

  /** Returns the band files of a folder, and of its subfolders for each resolution, as in SAFE. */
  static List<Path> bandFiles(Storage storage, List<FileStatus> children) {
    return children.stream()
        .flatMap(
            child ->
                isResolutionFolder(child)
                    ? storage.list(child.getPath()).stream()
                    : Stream.of(child))
        .map(FileStatus::getPath)
        .filter(path -> bandOf(path.getName()).isPresent())
        .toList();
  }

  static boolean isResolutionFolder(FileStatus entry) {
    return entry.isDirectory() && entry.getPath().getName().matches("R\\d0m");
  }

  static Scene readFolder(Storage storage, Path folder, SceneOptions options) {
    String shown = Storage.display(folder);
    Map<Band, List<Path>> files = new EnumMap<>(Band.class);
    for (Path file : bandFiles(storage, storage.list(folder))) {
      if (file.getName().matches("L[COTEM]0\\d_.*")) {
        throw new BadInputException(
            shown + " is a Landsat scene, whose bands are not Sentinel-2's. Leave it out.");
      }
      files
          .computeIfAbsent(bandOf(file.getName()).orElseThrow(), band -> new ArrayList<>())
          .add(file);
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
        band == Band.SCL && Double.isNaN(file.noData()) ? SceneClass.NO_DATA : file.noData());
  }

  private static int epsg(GeoTiffFile file, String shown) {
    OptionalInt code = file.crs().epsg();
    if (code.isEmpty() || Crs.epsg(code.getAsInt()).metresPerUnit() != 1) {
      throw new BadInputException(
          shown
              + " is not north-up in a CRS with metres and an EPSG code, which square patches need."
              + " Project it first, for example with gdalwarp -t_srs EPSG:32633.");
    }
    return code.getAsInt();
  }
}
