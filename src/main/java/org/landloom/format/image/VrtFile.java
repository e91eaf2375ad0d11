package org.landloom.format.image;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.format.GeoImage;
import org.landloom.format.ImageMetadata;
import org.landloom.format.RasterFile;
import org.landloom.format.XmlDocument;
import org.landloom.grid.Crs;
import org.landloom.grid.GeoTransform;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * A GDAL VRT that mosaics or stacks plain files. Later sources lie on top, and ground that none
 * covers is missing. One that warps or computes is refused.
 */
final class VrtFile implements GeoImage, ImageView {
  private static final int BLOCK = 1024;
  private static final int MAX_DEPTH = 2;
  private static final int MAX_OPEN = 32;

  private final Storage storage;
  private final int depth;
  private final XmlDocument root;
  private final ImageMetadata metadata;
  private final Layout layout;
  private final List<List<VrtSource>> bands;

  /** By band, the sources of its own MaskBand, else of the image's. */
  private final List<Optional<List<VrtSource>>> masks;

  private final LinkedHashMap<Path, ImageFile> open = new LinkedHashMap<>(16, 0.75f, true);

  VrtFile(Storage storage, FileLocation location, int depth) {
    this.storage = storage;
    this.depth = depth;
    this.root = XmlDocument.read(storage, location);
    Limits.check(root.file(), depth + 1L, MAX_DEPTH, "VRTs within each other");
    List<XmlDocument> elements = root.children("VRTRasterBand");
    int columns = NumberUtils.toInt(root.attribute("rasterXSize"));
    int rows = NumberUtils.toInt(root.attribute("rasterYSize"));
    if (elements.isEmpty() || Math.min(columns, rows) < 1) {
      throw new BadInputException(root.file() + " is not the VRT of an image. Build it again.");
    } else if (Stream.concat(Stream.of(root), root.all("VRTRasterBand").stream())
        .anyMatch(element -> !element.attribute("subClass").matches("|VRTSourcedRasterBand"))) {
      throw refused(root, "warps or computes its pixels");
    }
    this.metadata = GdalXml.metadata(root);
    this.layout =
        new Layout(
                columns,
                rows,
                elements.size(),
                elements.stream()
                    // An added alpha band does not widen the others.
                    .limit(elements.size() - (hasByteAlpha(elements) ? 1 : 0))
                    .map(VrtFile::type)
                    .reduce(
                        (a, b) ->
                            a == b
                                ? a
                                : a.bytes() + b.bytes() < 5 ? SampleType.INT32 : SampleType.FLOAT64)
                    .orElseThrow(),
                BLOCK,
                BLOCK)
            .checked(root.file());
    Function<XmlDocument, List<VrtSource>> sources =
        band ->
            band.children(".*Source").stream()
                .map(source -> VrtSource.of(storage, location.path(), source))
                .toList();
    this.bands = elements.stream().map(sources).toList();
    Function<XmlDocument, Optional<List<VrtSource>>> mask =
        parent -> parent.child("MaskBand").flatMap(own -> own.child("VRTRasterBand")).map(sources);
    Optional<List<VrtSource>> shared = mask.apply(root);
    this.masks = elements.stream().map(band -> mask.apply(band).or(() -> shared)).toList();
  }

  private static boolean hasByteAlpha(List<XmlDocument> bands) {
    XmlDocument last = bands.get(bands.size() - 1);
    return bands.size() > 1
        && type(last) == SampleType.UINT8
        && bands.stream().noneMatch(band -> type(band) == SampleType.INT8)
        && last.child("ColorInterp")
            .filter(own -> own.text().equalsIgnoreCase("alpha"))
            .isPresent();
  }

  static BadInputException refused(XmlDocument element, String cause) {
    return new BadInputException(
        "%s %s, and only a VRT that copies plain files can be read. Convert it with: %s"
            .formatted(element.file(), cause, Advice.toGeoTiff(element.file(), "gdal_translate")));
  }

  private static SampleType type(XmlDocument band) {
    return switch (band.attribute("dataType")) {
      case "", "Byte" -> SampleType.UINT8;
      case "Int8" -> SampleType.INT8;
      case "UInt16" -> SampleType.UINT16;
      case "Int16" -> SampleType.INT16;
      case "Int32" -> SampleType.INT32;
      case "Float32" -> SampleType.FLOAT32;
      case "Float64", "UInt32", "Int64", "UInt64" -> SampleType.FLOAT64;
      default -> throw refused(band, "has the data type " + band.attribute("dataType"));
    };
  }

  private ImageFile file(VrtSource source) {
    if (open.size() >= MAX_OPEN && !open.containsKey(source.path())) {
      requireNonNull(open.remove(open.keySet().iterator().next())).close();
    }
    return open.computeIfAbsent(
        source.path(),
        path -> {
          if (storage.status(path).isEmpty()) {
            throw new BadInputException(
                "%s needs %s, which does not exist. Put it back, or build the VRT again."
                    .formatted(root.file(), Storage.display(path)));
          }
          return ImageFile.open(storage, new FileLocation(path, null), depth + 1);
        });
  }

  private Tile paint(
      List<VrtSource> sources, Window window, boolean values, SampleType type, double background) {
    Tile tile =
        Tiles.filled(
            type, window.width(), window.height(), type.holds(background) ? background : 0);
    for (VrtSource source : sources) {
      if (source.touches(window)) {
        source.paint(
            file(source),
            window,
            values,
            (index, value) -> Tiles.set(tile, index, type.nearest(value)));
      }
    }
    return tile;
  }

  @Override
  public List<Tile> read(Window window, List<Integer> channels) {
    return channels.stream()
        .map(
            channel ->
                paint(bands.get(channel), window, true, layout.type(), metadata.noData(channel)))
        .toList();
  }

  /**
   * Without a mask, an alpha band or a no-data value of its own, its mask is the ground of its
   * sources.
   */
  @Override
  public Optional<RasterFile> mask() {
    boolean marked =
        !Double.isNaN(metadata.noData(0))
            || layout.type().isFloating()
            || metadata
                .text(layout.channels() - 1, ImageMetadata.COLOUR)
                .filter("alpha"::equalsIgnoreCase)
                .isPresent();
    if (marked && masks.stream().allMatch(Optional::isEmpty)) {
      return Optional.empty();
    }
    boolean alike =
        masks.stream().distinct().count() == 1
            && (masks.get(0).isPresent()
                || bands.stream().map(VrtFile::ground).distinct().count() == 1);
    return Optional.of(new Coverage(alike ? 1 : layout.channels()));
  }

  /** Returns what decides the ground of a band: the sources' places, and their masks' files. */
  private static List<?> ground(List<VrtSource> band) {
    return band.stream()
        .map(source -> Arrays.asList(source.to(), source.masked() ? source.path() : null))
        .toList();
  }

  @Override
  public List<Window> occupied() {
    Window all = new Window(0, 0, layout.columns(), layout.rows());
    return Stream.concat(bands.stream(), masks.stream().distinct().flatMap(Optional::stream))
        .flatMap(List::stream)
        .map(source -> source.place(() -> file(source)))
        .filter(all::overlaps)
        .distinct()
        .flatMap(place -> place.intersection(all).cut(BLOCK).stream())
        .map(
            part ->
                new Window(part.column() / BLOCK * BLOCK, part.row() / BLOCK * BLOCK, BLOCK, BLOCK)
                    .intersection(all))
        .distinct()
        .toList();
  }

  /** The mask of all bands, or one for each. */
  private final class Coverage implements ImageView {
    private final int count;

    Coverage(int count) {
      this.count = count;
    }

    @Override
    public Layout layout() {
      return new Layout(layout.columns(), layout.rows(), count, SampleType.UINT8, BLOCK, BLOCK);
    }

    @Override
    public List<Tile> read(Window window, List<Integer> channels) {
      return channels.stream()
          .map(
              band ->
                  paint(
                      masks.get(band).orElse(bands.get(band)),
                      window,
                      masks.get(band).isPresent(),
                      SampleType.UINT8,
                      0))
          .toList();
    }

    @Override
    public void close() {}
  }

  @Override
  public Optional<GeoTransform> transform() {
    return GdalXml.transform(root);
  }

  @Override
  public Optional<Crs> declaredCrs() {
    return GdalXml.crs(root);
  }

  @Override
  public ImageMetadata metadata() {
    return metadata;
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public void close() {
    open.values().forEach(ImageFile::close);
    open.clear();
  }
}
