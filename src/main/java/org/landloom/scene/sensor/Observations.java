package org.landloom.scene.sensor;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.grid.Frame;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.scene.Band;
import org.landloom.scene.SafeChecksums;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneOptions;
import org.landloom.scene.Scenes;
import org.landloom.storage.Storage;

/**
 * Finds the files of scenes, reads each by its sensor, and puts the files of one scene together.
 */
public final class Observations {
  private static final Map<String, Band> SENTINEL =
      Map.of(
          "blue", Band.B02, "green", Band.B03, "red", Band.B04, "nir", Band.B08, "swir1", Band.B11,
          "swir2", Band.B12);

  private final Storage storage;

  /** Creates a finder on the given file systems. */
  public Observations(Storage storage) {
    this.storage = storage;
  }

  /**
   * Returns what {@link #read} takes, in the order given. An input that leads to nothing is an
   * error.
   */
  public List<Path> find(List<String> inputs) {
    return new Scenes(
            storage,
            this::collect,
            "a Landsat folder or .tar, a MODIS .hdf, a .nc file, a Sentinel-2 product, a GeoTIFF")
        .find(inputs);
  }

  private void collect(FileStatus entry, List<Path> found) {
    Path path = entry.getPath();
    String name = path.getName();
    if (entry.isDirectory()) {
      List<FileStatus> children = storage.list(path);
      if (Scenes.isProduct(path, children)) {
        found.add(path);
        return;
      }
      List<String> landsat =
          children.stream()
              .map(child -> child.getPath().getName())
              .filter(LandsatScene::isMetadata)
              .map(mtl -> mtl.substring(0, mtl.length() - "MTL.txt".length()))
              .toList();
      for (FileStatus child : children) {
        String own = child.getPath().getName();
        if (!own.matches("\\..*|__MACOSX")
            && (LandsatScene.isMetadata(own) || landsat.stream().noneMatch(own::startsWith))) {
          collect(child, found);
        }
      }
    } else if (name.matches("(?i)L[CETO]0\\d_.*\\.tif")
        && storage.status(metadataOf(path)).isPresent()) {
      found.add(metadataOf(path));
    } else if (name.matches("(?i)L[CETO]0\\d_.*\\.(tar\\.gz|tgz)")) {
      throw new BadInputException(
          Storage.display(path)
              + " is compressed, and cannot be read in place. Unpack it with tar -xzf.");
    } else if (name.matches("(?i)[^.].*\\.(tiff?|tar|zip)")
        || LandsatScene.isMetadata(name)
        || ScientificScene.isScientific(name)) {
      found.add(path);
    }
  }

  private static Path metadataOf(Path band) {
    return Storage.child(band.getParent(), StringUtils.left(band.getName(), 40) + "_MTL.txt");
  }

  /** Describes what one found path holds, or throws {@link BadInputException}. */
  public List<Observation> read(Path path, SensorOptions options) {
    String name = path.getName();
    if (name.matches("(?i).*\\.tiff?")) {
      return GeoTiffLayers.read(storage, path, options);
    } else if (ScientificScene.isScientific(name)) {
      return ScientificScene.read(storage, path, options);
    } else if (LandsatScene.isMetadata(name) || name.matches("(?i).*\\.tar|L[CETO]0\\d_.*\\.zip")) {
      return List.of(LandsatScene.read(storage, path, options));
    }
    return List.of(sentinel(path, options));
  }

  private Observation sentinel(Path path, SensorOptions options) {
    Map<String, Band> wanted = new TreeMap<>(SENTINEL);
    wanted.keySet().retainAll(options.wanted());
    Scene scene =
        new Scenes(storage)
            .read(
                path,
                new SceneOptions(
                    List.copyOf(wanted.values()),
                    options.scaling().over(SceneOptions.DEFAULT.scaling())));
    SafeChecksums.verify(storage, scene);
    wanted.put(Observation.QUALITY, Band.SCL);
    SortedMap<String, Layer> layers = new TreeMap<>();
    wanted.forEach(
        (name, band) ->
            scene
                .band(band)
                .ifPresent(
                    found -> {
                      Layer.Source source =
                          new Layer.Source(
                              found.file(), null, new Frame(found.grid(), scene.crs()), false);
                      int channel = found.channels().get(0);
                      layers.put(
                          name,
                          band == Band.SCL
                              ? Layer.ofFlags(source, channel, QualityFlags.SCL)
                              : new Layer(
                                  source,
                                  channel,
                                  found.scaling(),
                                  Layer.Valid.ALL.without(found.noData()),
                                  null,
                                  false));
                    }));
    Instant time = scene.acquisition().sensingTime();
    return new Observation(
        scene.id(),
        path,
        "Sentinel-2",
        time == null ? null : LocalDate.ofInstant(time, ZoneOffset.UTC),
        layers,
        false);
  }

  /** Joins the files of each scene, applies the user's dates, and sorts by date. */
  public static List<Observation> combine(
      List<Observation> parts, DateList given, Journal journal) {
    Map<String, Observation> byId = new LinkedHashMap<>();
    parts.forEach(part -> byId.merge(part.id(), part, Observation::plus));
    List<Observation> scenes =
        new ArrayList<>(new DateAssignment(List.copyOf(byId.values()), given).apply(journal));

    for (Observation scene : scenes) {
      if (scene.date() == null) {
        throw new BadInputException(
            scene.shown()
                + " has no date in its metadata or its name. Put one in the name, like 2020-03-08"
                + " or 2020068, or give --dates.");
      }
    }
    scenes.sort(
        Comparator.comparing(Observation::day)
            .thenComparing(scene -> scene.file().getName())
            .thenComparing(Observation::id));
    return scenes;
  }
}
