package org.landloom.format.tiff;

import geotrellis.raster.Tile;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.landloom.format.GeoImage;
import org.landloom.format.ImageMetadata;
import org.landloom.format.RasterFile;
import org.landloom.grid.Crs;
import org.landloom.grid.GeoTransform;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.storage.ByteSource;

/** A GeoTIFF, decoded a few strips or one tile at a time. */
public final class GeoTiffFile implements GeoImage {
  private static final int MIN_BLOCK_ROWS = 64;
  private static final int MAX_IMAGES = 64;

  private final ByteSource source;
  private final TiffTags tags;
  private final TiffSegments segments;
  private final Layout layout;
  private final ImageMetadata metadata;

  /** Reads the header; the file then owns {@code source}. */
  public GeoTiffFile(ByteSource source) {
    this(source, guarded(source, () -> TiffTags.read(source)));
  }

  private GeoTiffFile(ByteSource source, TiffTags tags) {
    this.source = source;
    this.tags = tags;
    TiffSegments own = guarded(source, () -> new TiffSegments(source, tags));
    this.segments = own;
    this.layout = own.layout(own.isTiled() ? 1 : MIN_BLOCK_ROWS).checked(source.name());
    this.metadata = guarded(source, () -> TiffMetadata.read(source.name(), tags));
  }

  private static <T extends @Nullable Object> T guarded(ByteSource source, Callable<T> work) {
    try {
      return work.call();
    } catch (Exception e) {
      throw Causes.explained(e)
          .orElseGet(
              () ->
                  new BadInputException(
                      "%s is cut off, or not a GeoTIFF that can be read (%s). Fetch it again. If GDAL can read it, convert it with: %s"
                          .formatted(
                              source.name(),
                              Causes.reason(e),
                              Advice.toGeoTiff(source.name(), "gdal_translate")),
                      e));
    }
  }

  private GeoKeys keys() {
    return guarded(
        source,
        () ->
            GeoKeys.read(
                DoubleStream.of(tags.numbers(Tag.GEO_KEY_DIRECTORY))
                    .mapToInt(value -> (int) value)
                    .toArray(),
                tags.numbers(Tag.GEO_DOUBLE_PARAMS),
                tags.raw(Tag.GEO_ASCII_PARAMS)));
  }

  @Override
  public Optional<GeoTransform> transform() {
    double[] matrix = guarded(source, () -> tags.numbers(Tag.MODEL_TRANSFORMATION));
    double[] scale = guarded(source, () -> tags.numbers(Tag.MODEL_PIXEL_SCALE));
    double[] tie = guarded(source, () -> tags.numbers(Tag.MODEL_TIEPOINT));
    Optional<GeoTransform> stored =
        scale.length >= 2 && tie.length == 6
            ? GeoTransform.of(
                tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] + tie[1] * scale[1], 0, -scale[1])
            : matrix.length < 8
                ? Optional.empty()
                : GeoTransform.of(matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]);
    return stored.map(transform -> keys().isPixelAPoint() ? transform.from(-0.5, -0.5) : transform);
  }

  @Override
  public Optional<Crs> declaredCrs() {
    return keys().crs();
  }

  @Override
  public boolean namesCrs() {
    double[] keys = guarded(source, () -> tags.numbers(Tag.GEO_KEY_DIRECTORY));
    return IntStream.range(1, keys.length / 4).anyMatch(key -> keys[4 * key] == GeoKey.MODEL_TYPE);
  }

  /** Returns the grid of a file that landloom wrote, or throws if it is not north-up. */
  public Grid grid() {
    return transform()
        .filter(GeoTransform::isNorthUp)
        .orElseThrow(this::misplaced)
        .northUp(layout.columns(), layout.rows());
  }

  /** Returns the CRS of a file that landloom wrote, or throws if it has none. */
  public Crs crs() {
    return declaredCrs().orElseThrow(this::misplaced);
  }

  private BadInputException misplaced() {
    return new BadInputException(
        source.name() + " has lost its place on the ground. Run the command that wrote it again.");
  }

  @Override
  public ImageMetadata metadata() {
    return metadata;
  }

  /** GDAL's internal mask is a further image in the file. */
  @Override
  public Optional<RasterFile> mask() {
    // Each image costs reads. A file with a no-data value too is rare, and has its mask next.
    int images = Double.isNaN(metadata.noData(0)) ? MAX_IMAGES : 1;
    return guarded(
        source,
        () -> {
          TiffTags image = tags.next();
          for (int count = 1; image != null; image = count++ < images ? image.next() : null) {
            if (image.number(Tag.NEW_SUBFILE_TYPE, 0) == Tag.SUBFILE_MASK
                && image.number(Tag.IMAGE_WIDTH, 0) == layout.columns()
                && image.number(Tag.IMAGE_LENGTH, 0) == layout.rows()) {
              return Optional.of(new GeoTiffFile(source, image));
            }
          }
          return Optional.empty();
        });
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public List<Tile> read(Window window) {
    return read(window, IntStream.range(0, layout.channels()).boxed().toList());
  }

  @Override
  public List<Tile> read(Window window, List<Integer> wanted) {
    double fill = metadata.number(ImageMetadata.IMAGE, ImageMetadata.NO_DATA).orElse(0.0);
    List<Window> places = segments.places(window);
    if (places.equals(List.of(window))) {
      return guarded(source, () -> segments.read(window, wanted, fill));
    }
    List<Tile> channels =
        wanted.stream()
            .map(channel -> Tiles.blank(layout.type(), window.width(), window.height()))
            .toList();
    for (Window place : places) {
      List<Tile> segment = guarded(source, () -> segments.read(place, wanted, fill));
      for (int channel = 0; channel < channels.size(); channel++) {
        Tiles.paste(channels.get(channel), window, segment.get(channel), place);
      }
    }
    return channels;
  }

  @Override
  public RasterFile reduced(int columns) {
    return guarded(
        source,
        () -> {
          TiffTags best = tags;
          TiffTags image = tags.next();
          for (int count = 0; image != null && count < MAX_IMAGES; count++, image = image.next()) {
            int width = image.number(Tag.IMAGE_WIDTH, 0);
            if (image.number(Tag.NEW_SUBFILE_TYPE, 0) == Tag.SUBFILE_OVERVIEW
                && width >= columns
                && width < best.number(Tag.IMAGE_WIDTH, 0)) {
              best = image;
            }
          }
          return new GeoTiffFile(source, best);
        });
  }

  @Override
  public void close() {
    source.close();
  }
}
