package org.landloom.scene.input;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.SampleType;
import org.landloom.run.BadInputException;
import org.landloom.scene.Acquisition;
import org.landloom.scene.Band;
import org.landloom.scene.BandSource;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Reads a product in ESA's SAFE format, from its folder or its zip.
 *
 * <p>The product's id is the name of the folder or zip if that follows ESA's convention, and else
 * the name in its metadata.
 */
final class SafeProduct {
  private static final Pattern METADATA = Pattern.compile("(.*/)?MTD_MSIL(1C|2A)\\.xml");

  private final String shown;
  private final Map<String, FileLocation> files;
  private final String root;
  private final ProductMetadata metadata;

  private SafeProduct(Storage storage, Path path) {
    this.shown = Storage.display(path);
    this.files = FileLocation.tree(storage, path);
    List<String> found = files.keySet().stream().filter(SafeProduct::isMetadata).toList();
    if (found.isEmpty() && files.keySet().stream().anyMatch(SafeProduct::isLongNameMetadata)) {
      throw new BadInputException(
          shown
              + " is in the long-name format of before December 2016, which is not read. Fetch the"
              + " reprocessed product of the same date: landloom search finds it.");
    } else if (found.size() != 1) {
      throw new BadInputException(
          found.isEmpty()
              ? shown + " has no MTD_MSIL2A.xml or MTD_MSIL1C.xml. Fetch the whole product again."
              : shown + " holds several products. Unpack it, and give the folder as input.");
    }
    this.root = found.get(0).substring(0, found.get(0).lastIndexOf('/') + 1);
    this.metadata = ProductMetadata.read(storage, requireNonNull(files.get(found.get(0))));
  }

  static boolean isMetadata(String name) {
    return METADATA.matcher(name).matches();
  }

  static boolean isZip(String name) {
    return name.matches("(?is)[^.].*\\.zip") && !LandsatScene.isOne(name);
  }

  static boolean isFolder(Path folder, List<FileStatus> children) {
    return folder.getName().toUpperCase(Locale.ROOT).endsWith(".SAFE")
        || children.stream()
            .map(child -> child.getPath().getName())
            .anyMatch(name -> isMetadata(name) || isLongNameMetadata(name));
  }

  private static boolean isLongNameMetadata(String name) {
    return name.matches("(.*/)?S2[A-Z]_(OPER|USER)_MTD_SAFL(1C|2A)_[^/]*\\.xml");
  }

  static Scene read(Storage storage, Path path, SceneOptions options) {
    SafeProduct product = new SafeProduct(storage, path);
    TileMetadata tile = TileMetadata.read(storage, product.tileMetadata());
    ProductMetadata metadata = product.metadata;
    String id = id(path, metadata);
    Acquisition acquisition =
        new Acquisition(
            Acquisition.fromName(id).tile(),
            metadata.sensingTime(),
            metadata.level(),
            metadata.baseline(),
            tile.sourceL1c());
    return new Scene(id, path, Sensor.SENTINEL_2, acquisition, product.bands(tile, options), 0);
  }

  private static String id(Path path, ProductMetadata metadata) {
    return Stream.of(ProductName.of(path.getName()), metadata.name())
        .filter(ProductName::isStandard)
        .findFirst()
        .orElse(ProductName.of(path.getName()));
  }

  /** Reads the main metadata file alone, and lists a folder only if that is not at its top. */
  static ProductSummary summary(Storage storage, Path path, List<FileStatus> children) {
    ProductMetadata metadata =
        children.stream()
            .map(FileStatus::getPath)
            .filter(child -> isMetadata(child.getName()))
            .findFirst()
            .map(file -> ProductMetadata.read(storage, new FileLocation(file, null)))
            .orElseGet(() -> new SafeProduct(storage, path).metadata);
    ProductSummary named =
        ProductSummary.of(
            id(path, metadata),
            metadata.sensingTime(),
            metadata.cloudCover(),
            metadata.footprint());
    return new ProductSummary(
        named.name(),
        named.tile(),
        metadata.sensingTime(),
        metadata.level(),
        metadata.baseline(),
        named.cloudCover(),
        named.footprint());
  }

  private FileLocation tileMetadata() {
    return files.entrySet().stream()
        .filter(file -> file.getKey().matches(Pattern.quote(root) + "GRANULE/[^/]+/MTD_TL\\.xml"))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    shown + " has no GRANULE/*/MTD_TL.xml. Fetch the whole product again."));
  }

  private List<Band> bands(TileMetadata tile, SceneOptions options) {
    Set<String> absent =
        metadata.level().equals("L2A") ? Set.of("B10") : Set.of("SCL", "AOT", "WVP");
    List<SensorBand> ofLevel =
        ProductMetadata.BANDS.stream().filter(band -> !absent.contains(band.name())).toList();
    List<Band> bands = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (SensorBand type : options.among(ofLevel, band -> band)) {
      int resolution = resolution(type, tile, options.pictureSize());
      Optional<FileLocation> image = image(type, resolution);
      if (image.isPresent()) {
        bands.add(band(type, image.get(), new Frame(tile.grid(resolution), Crs.epsg(tile.epsg()))));
      } else if (options.wants(type)) {
        missing.add(type.name());
      }
    }
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "%s lacks the image of band %s at its native resolution. Fetch the whole product again%s."
              .formatted(
                  shown,
                  String.join(",", missing),
                  missing.contains("SCL") ? "" : ", or cut patches from other bands with --bands"));
    }
    return bands;
  }

  private Band band(SensorBand type, FileLocation image, Frame frame) {
    boolean bytes =
        type.kind() == SensorBand.Kind.QUALITY || type.kind() == SensorBand.Kind.PICTURE;
    BandSource source =
        new BandSource(image, null, frame, bytes ? SampleType.UINT8 : SampleType.UINT16, false);
    return Band.of(type, source, 0, Scaling.NONE, type.valid().without(0))
        .scaled(metadata.scaling(type), Band.Origin.PRODUCT);
  }

  private int resolution(SensorBand band, TileMetadata tile, int pictureSize) {
    int chosen = band.metres();
    for (int resolution : pictureSize == 0 ? List.<Integer>of() : List.of(60, 20, 10)) {
      if (image(band, resolution).isPresent()) {
        chosen = resolution;
        if (tile.grid(resolution).columns() >= pictureSize) {
          break;
        }
      }
    }
    return chosen;
  }

  private Optional<FileLocation> image(SensorBand band, int resolution) {
    return metadata.imageFile(band, resolution).stream()
        .flatMap(name -> Stream.of(".jp2", ".tif", ".tiff").map(ending -> root + name + ending))
        .flatMap(name -> files.containsKey(name) ? Stream.of(files.get(name)) : moved(name))
        .findFirst();
  }

  /** Some downloaders put all images into one folder. */
  private Stream<FileLocation> moved(String name) {
    return files.values().stream()
        .filter(file -> file.fileName().equals(FilenameUtils.getName(name)));
  }
}
