package org.landloom.scene;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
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

  static boolean isLongNameMetadata(String name) {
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
    return new Scene(id, path, acquisition, tile.epsg(), product.bands(tile, options));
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

  private List<SceneBand> bands(TileMetadata tile, SceneOptions options) {
    boolean corrected = metadata.level().equals("L2A");
    Set<Band> ofLevel = EnumSet.allOf(Band.class);
    ofLevel.removeAll(corrected ? Set.of(Band.B10) : Set.of(Band.SCL, Band.AOT, Band.WVP));
    List<SceneBand> bands = new ArrayList<>();
    List<Band> missing = new ArrayList<>();
    for (Band band : options.choose(ofLevel, shown)) {
      int resolution = resolution(band, tile, options.pictureSize());
      image(band, resolution)
          .ifPresentOrElse(
              file ->
                  bands.add(
                      new SceneBand(
                          band,
                          file,
                          band == Band.TCI ? List.of(0, 1, 2) : List.of(0),
                          tile.grid(resolution),
                          metadata.scaling(band),
                          0)),
              () -> missing.add(band));
    }
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "%s lacks the image of band %s at its native resolution. Fetch the whole product again%s."
              .formatted(
                  shown,
                  SceneOptions.names(missing),
                  missing.contains(Band.SCL)
                      ? ""
                      : ", or cut patches from other bands with --bands"));
    }
    return bands;
  }

  private int resolution(Band band, TileMetadata tile, int pictureSize) {
    int chosen = band.resolution();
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

  private Optional<FileLocation> image(Band band, int resolution) {
    return metadata.imageFile(band, resolution).stream()
        .flatMap(name -> Stream.of(".jp2", ".tif", ".tiff").map(ending -> root + name + ending))
        .flatMap(name -> Stream.ofNullable(files.get(name)))
        .findFirst();
  }
}
