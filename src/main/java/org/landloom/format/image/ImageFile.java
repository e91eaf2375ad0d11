package org.landloom.format.image;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.GeoImage;
import org.landloom.format.ImageMetadata;
import org.landloom.format.RasterFile;
import org.landloom.format.jpeg2000.Jpeg2000File;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.GeoTransform;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * A user's image in any format, as GDAL would read it: with the files beside it, north-up, and with
 * its mask or alpha band turned into a no-data value.
 *
 * <p>A mask never takes a valid value. Where a file declares no no-data value, its type's extreme
 * stands in. If a valid pixel has that, the image is given in the next wider type.
 */
public final class ImageFile implements AutoCloseable {
  private static final double MAX_COORDINATE = 1e12;

  private final Storage storage;
  private final String name;
  private final GeoImage image;
  private final Sidecars sidecars;
  private final ImageMetadata metadata;
  private final @Nullable RasterFile maskFile;
  private final Optional<Mask> storedMask;
  private final @Nullable Mask mask;

  private ImageFile(Storage storage, String name, FileLocation location, GeoImage image) {
    this.storage = storage;
    this.name = name;
    this.image = image;
    this.sidecars = new Sidecars(storage, location);
    this.metadata = image.metadata();
    sidecars.auxiliary().map(GdalXml::metadata).ifPresent(metadata::putAll);
    this.maskFile = sidecars.mask().map(this::openMask).orElse(null);
    this.storedMask = findMask();
    this.mask =
        Stream.concat(storedMask.or(this::alphaMask).stream(), valuesMask().stream())
            .reduce(Mask::or)
            .orElse(null);
  }

  private Optional<Mask> findMask() {
    return image
        .mask()
        .or(() -> Optional.ofNullable(maskFile))
        .map(
            file ->
                file.layout().channels() == image.layout().channels()
                    ? Mask.ofEach(file)
                    : Mask.shared(file, 0));
  }

  private Optional<Mask> alphaMask() {
    return hasAlpha() && !declaresNoData()
        ? Optional.of(Mask.shared(image, image.layout().channels() - 1))
        : Optional.empty();
  }

  /** GDAL passes over a list that has not one value for each band. */
  private Optional<Mask> valuesMask() {
    return metadata
        .text(ImageMetadata.IMAGE, "NODATA_VALUES")
        .map(ImageMetadata::numbers)
        .filter(values -> values.length == image.layout().channels())
        .map(values -> Mask.ofValues(image, values));
  }

  /** Opens an image, or throws {@link BadInputException}. */
  public static ImageFile open(Storage storage, FileLocation location) {
    return open(storage, location, 0);
  }

  /** The same for the source of a VRT that lies within {@code depth} - 1 others. */
  static ImageFile open(Storage storage, FileLocation location, int depth) {
    ByteSource source = location.open(storage);
    Runnable closing = source::close;
    try {
      String ending = FilenameUtils.getExtension(location.fileName()).toLowerCase(Locale.ROOT);
      Optional<Path> header = EnviFile.headerOf(storage, location.path());
      FileLocation described = location;
      String name = source.name();
      GeoImage image;
      if (ending.equals("vrt")) {
        source.close();
        image = new VrtFile(storage, location, depth);
      } else if (header.isPresent()) {
        source.close();
        EnviFile envi = new EnviFile(storage, header.get());
        described = new FileLocation(envi.data(), null);
        name = Storage.display(envi.data());
        image = envi;
      } else {
        // JPEG 2000 starts with 0, or 0xFF if bare, and a TIFF with a letter.
        byte first = source.read(0, 1)[0];
        boolean jpeg2000 = ending.equals("jp2") || (!ending.startsWith("tif") && first <= 0);
        image =
            jpeg2000
                ? new PlacedJpeg2000(source.name(), new Jpeg2000File(source))
                : new GeoTiffFile(source);
      }
      closing = image::close;
      return new ImageFile(storage, name, described, image);
    } catch (RuntimeException e) {
      closing.run();
      throw e;
    }
  }

  private RasterFile openMask(Path path) {
    ByteSource source = storage.open(path);
    try {
      RasterFile file = new GeoTiffFile(source);
      if (file.layout().columns() != image.layout().columns()
          || file.layout().rows() != image.layout().rows()) {
        throw new BadInputException(
            source.name()
                + " has another size than its image. Remove it if it is left from an earlier one.");
      }
      return file;
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** Tells whether the last channel is an alpha band. */
  public boolean hasAlpha() {
    int last = image.layout().channels() - 1;
    return last > 0
        && metadata.text(last, ImageMetadata.COLOUR).filter("alpha"::equalsIgnoreCase).isPresent();
  }

  private boolean declaresNoData() {
    return IntStream.range(0, image.layout().channels())
        .allMatch(channel -> isDeclared(metadata.noData(channel)));
  }

  private boolean isDeclared(double noData) {
    return !Double.isNaN(noData) && image.layout().type().holds(noData);
  }

  /** Returns what it and its sidecars say of it. */
  public ImageMetadata metadata() {
    return metadata;
  }

  /** Returns the image as it is stored. It closes with this. */
  public RasterFile stored() {
    return image;
  }

  /**
   * Returns the pixels of the {@link #stored} image that GDAL's mask of a channel lacks. Without a
   * mask of the file's own, these include those with the no-data value.
   */
  BitSet missing(Window window, int channel) {
    BitSet missing = new BitSet();
    if (mask != null) {
      missing.or(mask.missing(window, List.of(channel)).get(0));
    }
    SampleType type = image.layout().type();
    double noData = type.asStored(metadata.noData(channel));
    if (storedMask.isEmpty() && (isDeclared(noData) || type.isFloating())) {
      Tile tile = ImageView.whole(image, window, List.of(channel)).get(0);
      for (int i = 0; i < window.size(); i++) {
        double value = Tiles.get(tile, i);
        if (value == noData || Double.isNaN(value)) {
          missing.set(i);
        }
      }
    }
    return missing;
  }

  private GeoTransform transform() {
    return sidecars
        .auxiliary()
        .flatMap(GdalXml::transform)
        .or(image::transform)
        .or(sidecars::worldFile)
        .orElseThrow(
            () ->
                new BadInputException(
                    name
                        + " does not say where it lies, and has no world file. Export it again with"
                        + " its georeferencing, or if it has control points, run: "
                        + Advice.toGeoTiff(name, "gdalwarp")));
  }

  /** Tells whether making it north-up drops or repeats pixels, as a quarter turn does not. */
  public boolean isResampled() {
    return !transform().keepsPixels();
  }

  /** Returns where the {@link #pixels} lie, or throws {@link BadInputException} if nothing says. */
  public Frame frame() {
    return new Frame(grid(), crs());
  }

  /** Returns the grid of the {@link #frame}, which needs no CRS. */
  public Grid grid() {
    GeoTransform transform = transform();
    RasterFile.Layout layout = image.layout();
    Grid grid = transform.northUp(layout.columns(), layout.rows());
    // Absurd numbers overflow the grid's size, so that it misses the image's own corners.
    Envelope reach = grid.bounds();
    reach.expandBy(grid.cellWidth(), grid.cellHeight());
    if (Stream.of(
                transform,
                transform.from(layout.columns(), 0),
                transform.from(0, layout.rows()),
                transform.from(layout.columns(), layout.rows()))
            .anyMatch(
                corner ->
                    !reach.covers(corner.x(), corner.y())
                        || Math.hypot(corner.x(), corner.y()) > MAX_COORDINATE)
        || Math.min(grid.columns(), grid.rows()) < 1) {
      throw new BadInputException(
          name
              + " has an impossible origin or pixel size. Correct its georeferencing, or export it"
              + " again.");
    }
    Limits.check(name, Math.max(grid.columns(), grid.rows()), Limits.RASTER_SIDE, "pixels a side");
    return grid;
  }

  /** A CRS that is not understood must be reprojected: assigning another would move the image. */
  private Crs crs() {
    String reproject = " If GDAL knows that CRS, reproject the image with: ";
    Optional<Crs> crs;
    try {
      crs =
          sidecars
              .auxiliary()
              .flatMap(GdalXml::crs)
              .or(image::declaredCrs)
              .or(sidecars::projection);
      // A code is looked up on first use, which would be where no file is known.
      crs.ifPresent(Crs::isGeographic);
    } catch (BadInputException e) {
      String cause = StringUtils.removeEnd(e.getMessage(), ".");
      throw new BadInputException(
          (cause.contains(name) ? "" : name + ": ") + cause + "." + reproject + toDegrees(), e);
    }
    return crs.orElseThrow(
        () ->
            new BadInputException(
                image.namesCrs()
                    ? name + " has a CRS that is not understood." + reproject + toDegrees()
                    : name
                        + " has no CRS. Assign it, with its own code in place of 32633: "
                        + Advice.toGeoTiff(name, "gdal_translate", "-a_srs", "EPSG:32633")));
  }

  private String toDegrees() {
    return Advice.toGeoTiff(name, "gdalwarp", "-t_srs", "EPSG:4326");
  }

  /**
   * Returns the type that has a value to spare for missing pixels, if there are any that the
   * no-data value does not cover. To find it, a masked image may be read through.
   */
  public Optional<SampleType> maskedType() {
    RasterFile.Layout layout = image.layout();
    if (declaresNoData() || layout.type().isFloating()) {
      return Optional.empty();
    }
    List<Window> blocks = image.occupied();
    boolean gaps =
        blocks.stream().mapToLong(Window::size).sum() < (long) layout.columns() * layout.rows();
    if (!transform().isRotated()
        && (mask == null || (!gaps && blocks.stream().noneMatch(this::hasMasked)))) {
      return Optional.empty();
    }
    return Optional.of(
        blocks.stream().anyMatch(this::hasValidSpare) ? layout.type().wider() : layout.type());
  }

  private List<List<Integer>> channelGroups() {
    return ListUtils.partition(
        IntStream.range(0, image.layout().channels() - (hasAlpha() ? 1 : 0)).boxed().toList(),
        Mask.CHANNELS_AT_ONCE);
  }

  private boolean hasMasked(Window block) {
    return channelGroups().stream()
        .flatMap(some -> requireNonNull(mask).missing(block, some).stream())
        .anyMatch(missing -> !missing.isEmpty());
  }

  /** Few blocks have the value at all, so the mask is seldom read. */
  private boolean hasValidSpare(Window block) {
    for (List<Integer> some : channelGroups()) {
      List<BitSet> spare =
          image.read(block, some).stream()
              .map(tile -> TileValues.cellsOf(tile, image.layout().type().spareValue()))
              .toList();
      if (mask != null && !spare.stream().allMatch(BitSet::isEmpty)) {
        List<BitSet> missing = mask.missing(block, some);
        IntStream.range(0, some.size()).forEach(i -> spare.get(i).andNot(missing.get(i)));
      }
      if (!spare.stream().allMatch(BitSet::isEmpty)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the value of a channel's missing pixels, or NaN, given the {@link #maskedType}. */
  public double noData(int channel, Optional<SampleType> masked) {
    double declared = metadata.noData(channel);
    return isDeclared(declared) ? declared : masked.map(SampleType::spareValue).orElse(declared);
  }

  /** Opens the pixels of an image's {@link #frame}, in its own or its {@link #maskedType}. */
  public static RasterFile pixels(Storage storage, FileLocation location, SampleType type) {
    ImageFile file = open(storage, location);
    try {
      return file.pixels(type);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private RasterFile pixels(SampleType type) {
    IntToDoubleFunction missing = channel -> noData(channel, Optional.of(type));
    RasterFile pixels = mask == null ? image : new MaskedImage(image, mask, type, missing);
    GeoTransform transform = transform();
    RasterFile placed =
        transform.isNorthUp() ? pixels : new NorthUpImage(pixels, transform, type, missing);
    return maskFile == null ? placed : new Closing(placed, this);
  }

  private record Closing(RasterFile pixels, ImageFile owner) implements ImageView {
    @Override
    public Layout layout() {
      return pixels.layout();
    }

    @Override
    public List<Tile> read(Window window, List<Integer> channels) {
      return pixels.read(window, channels);
    }

    @Override
    public void close() {
      owner.close();
    }
  }

  @Override
  public void close() {
    try (image) {
      if (maskFile != null) {
        maskFile.close();
      }
    }
  }
}
