package org.landloom.format.tiff;

import geotrellis.raster.Tile;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.format.RasterFile;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.storage.ByteSource;

/** A GeoTIFF, decoded a few strips or one tile at a time. */
public final class GeoTiffFile implements RasterFile {
  private static final int MIN_BLOCK_ROWS = 64;
  private static final int MAX_IMAGES = 64;
  private static final Pattern ITEM = Pattern.compile("<Item ([^<>]*)>([^<]*)</Item>");

  /**
   * What GDAL's metadata says of a channel.
   *
   * @param scale with {@code offset}: value x scale + offset is the physical quantity
   */
  public record Channel(@Nullable String name, @Nullable Double scale, @Nullable Double offset) {}

  private record Item(String name, int channel) {}

  private final ByteSource source;
  private final TiffTags tags;
  private final TiffSegments segments;
  private final Layout layout;
  private final @Nullable Double noData;
  private final @Nullable TiffMask mask;
  private final Map<Item, String> metadata = new HashMap<>();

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
    Double declared = guarded(source, () -> number(tags.text(Tag.GDAL_NODATA)));
    // Each image costs reads. A file with both is rare, and has its mask next.
    this.mask =
        guarded(source, () -> TiffMask.find(source, tags, declared == null ? MAX_IMAGES : 1));
    this.noData = declared == null && mask != null ? (Double) layout.type().spareValue() : declared;
    for (Matcher item = ITEM.matcher(guarded(source, () -> tags.text(Tag.GDAL_METADATA)));
        item.find(); ) {
      String name =
          Objects.toString(StringUtils.substringBetween(item.group(1), "name=\"", "\""), "");
      int channel =
          NumberUtils.toInt(StringUtils.substringBetween(item.group(1), "sample=\"", "\""), -1);
      metadata.put(
          new Item(name.toUpperCase(Locale.ROOT), channel),
          StringEscapeUtils.unescapeXml(item.group(2)));
    }
  }

  private static <T extends @Nullable Object> T guarded(ByteSource source, Callable<T> work) {
    try {
      return work.call();
    } catch (Exception e) {
      throw Causes.explained(e)
          .orElseGet(
              () ->
                  new BadInputException(
                      ("%s is cut off, or not a GeoTIFF that can be read (%s). Fetch it again, or"
                              + " rewrite it with gdal_translate -co COMPRESS=DEFLATE.")
                          .formatted(source.name(), Causes.reason(e)),
                      e));
    }
  }

  private static @Nullable Double number(@Nullable String text) {
    return text == null || text.isBlank()
        ? null
        : Double.valueOf(
            text.replaceFirst("(?i)^-?nan$", "NaN").replaceFirst("(?i)inf(inity)?$", "Infinity"));
  }

  private GeoKeys keys() {
    return guarded(
        source,
        () ->
            GeoKeys.read(
                DoubleStream.of(tags.numbers(Tag.GEO_KEY_DIRECTORY))
                    .mapToInt(value -> (int) value)
                    .toArray(),
                tags.numbers(Tag.GEO_DOUBLE_PARAMS)));
  }

  /** Returns where the pixels lie, or throws if the file does not say, or is not north-up. */
  public Grid grid() {
    double[] matrix = guarded(source, () -> tags.numbers(Tag.MODEL_TRANSFORMATION));
    double[] scale = guarded(source, () -> tags.numbers(Tag.MODEL_PIXEL_SCALE));
    double[] tie = guarded(source, () -> tags.numbers(Tag.MODEL_TIEPOINT));
    if (scale.length >= 2 && tie.length == 6) {
      matrix =
          new double[] {
            scale[0], 0, 0, tie[3] - tie[0] * scale[0], 0, -scale[1], 0, tie[4] + tie[1] * scale[1]
          };
    }
    if (matrix.length < 8
        || !DoubleStream.of(matrix).allMatch(Double::isFinite)
        || matrix[1] != 0
        || matrix[4] != 0
        || matrix[0] <= 0
        || matrix[5] >= 0) {
      throw new BadInputException(
          source.name()
              + " is not north-up, or does not say where it lies. Project it first, for example"
              + " with gdalwarp -t_srs EPSG:32633.");
    }
    double shift = keys().isPixelAPoint() ? 0.5 : 0;
    return new Grid(
        matrix[3] - shift * matrix[0],
        matrix[7] - shift * matrix[5],
        matrix[0],
        -matrix[5],
        layout.columns(),
        layout.rows());
  }

  /** Returns the CRS, or throws if the file has none that can be understood. */
  public Crs crs() {
    return keys()
        .crs()
        .orElseThrow(
            () ->
                new BadInputException(
                    source.name()
                        + " has no CRS, or one without an EPSG code that is not understood. Assign"
                        + " one with gdal_edit.py -a_srs, or project it with gdalwarp -t_srs."));
  }

  /** Returns the value of missing and masked pixels, or NaN. */
  public double noData() {
    return noData == null ? Double.NaN : noData;
  }

  /** Describes a channel, counted from 0. */
  public Channel channel(int index) {
    return guarded(
        source,
        () ->
            new Channel(
                metadata.get(new Item("DESCRIPTION", index)),
                number(metadata.get(new Item("SCALE", index))),
                number(metadata.get(new Item("OFFSET", index)))));
  }

  /** Returns an item of GDAL's metadata of the whole file, by its name in any case. */
  public Optional<String> metadata(String name) {
    return Optional.ofNullable(metadata.get(new Item(name.toUpperCase(Locale.ROOT), -1)));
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
    List<Tile> channels = stored(window, wanted);
    TiffMask own = mask;
    return own == null ? channels : guarded(source, () -> own.apply(channels, window, noData()));
  }

  private List<Tile> stored(Window window, List<Integer> wanted) {
    double fill = noData == null ? 0 : noData;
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
          // The overviews have masks of their own.
          TiffTags image = mask == null ? tags.next() : null;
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
