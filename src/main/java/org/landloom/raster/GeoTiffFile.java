package org.landloom.raster;

import geotrellis.raster.io.geotiff.tags.GeoKeyDirectory;
import geotrellis.raster.io.geotiff.tags.TiffTags;
import geotrellis.util.RangeReader;
import geotrellis.util.StreamingByteReader;
import geotrellis.vector.Extent;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.storage.ByteSource;
import scala.Option;
import scala.collection.JavaConverters;

/** A GeoTIFF: its tags as GeoTrellis reads them, and its pixels a few segments at a time. */
public final class GeoTiffFile implements RasterFile {
  private static final int MIN_BLOCK_ROWS = 64;
  private static final int USER_DEFINED = 32767;

  /**
   * What GDAL's metadata says of a channel.
   *
   * @param scale with {@code offset}: value x scale + offset is the physical quantity
   */
  public record Channel(@Nullable String name, @Nullable Double scale, @Nullable Double offset) {}

  private final ByteSource source;
  private final TiffTags tags;
  private final TiffSegments segments;
  private final Layout layout;

  /** Reads the header; the file then owns {@code source}. */
  public GeoTiffFile(ByteSource source) {
    this.source = source;
    this.tags = guarded(() -> TiffTags.read(reader()));
    this.segments = guarded(() -> new TiffSegments(source, tags));
    this.layout =
        new Layout(
            tags.basicTags().imageWidth(),
            tags.basicTags().imageLength(),
            tags.basicTags().samplesPerPixel(),
            segments.type(),
            segments.width(),
            (MIN_BLOCK_ROWS + segments.height() - 1) / segments.height() * segments.height());
  }

  private StreamingByteReader reader() {
    return StreamingByteReader.apply(
        new RangeReader() {
          @Override
          public long totalLength() {
            return source.size();
          }

          @Override
          public byte[] readClippedRange(long start, int length) {
            return source.read(start, length);
          }
        });
  }

  private <T> T guarded(Callable<T> work) {
    try {
      return work.call();
    } catch (Exception e) {
      throw LandloomException.within(e)
          .orElseGet(
              () ->
                  new BadInputException(
                      ("%s is cut off, or not a GeoTIFF that can be read (%s). Fetch it again, or"
                              + " rewrite it with gdal_translate -co COMPRESS=DEFLATE.")
                          .formatted(source.name(), LandloomException.reason(e)),
                      e));
    }
  }

  /** Returns where the pixels lie. */
  public Grid grid() {
    Extent extent = guarded(tags::extent);
    return new Grid(
        extent.xmin(),
        extent.ymax(),
        extent.width() / layout.columns(),
        extent.height() / layout.rows(),
        layout.columns(),
        layout.rows());
  }

  /** Returns the EPSG code of the projected CRS, if the file names one and is north-up in it. */
  public OptionalInt projectedEpsg() {
    Option<GeoKeyDirectory> keys = tags.geoTiffTags().geoKeyDirectory();
    int code = keys.isEmpty() ? 0 : keys.get().projectedCSParameterKeys().projectedCSType();
    return code > 0 && code < USER_DEFINED && isNorthUp()
        ? OptionalInt.of(code)
        : OptionalInt.empty();
  }

  private boolean isNorthUp() {
    if (tags.geoTiffTags().modelTransformation().isDefined()) {
      double[][] matrix = tags.geoTiffTags().modelTransformation().get();
      return matrix[0][1] == 0 && matrix[1][0] == 0 && matrix[0][0] > 0 && matrix[1][1] < 0;
    }
    return tags.geoTiffTags().modelPixelScale().isDefined()
        && (Double) tags.geoTiffTags().modelPixelScale().get()._2() > 0;
  }

  /** Returns the declared no-data value, or NaN. */
  public double noData() {
    Option<Object> declared = tags.geoTiffTags().gdalInternalNoData();
    return declared.isDefined() ? (Double) declared.get() : Double.NaN;
  }

  /** Describes a channel, counted from 0. */
  public Channel channel(int index) {
    return guarded(
        () -> {
          Map<String, String> items = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
          if (index < tags.tags().bandTags().size()) {
            items.putAll(JavaConverters.mapAsJavaMap(tags.tags().bandTags().apply(index)));
          }
          return new Channel(
              items.get("DESCRIPTION"), number(items.get("SCALE")), number(items.get("OFFSET")));
        });
  }

  private static @Nullable Double number(@Nullable String text) {
    return text == null ? null : Double.valueOf(text);
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public List<Pixels> read(Window window) {
    List<Pixels> channels =
        Stream.generate(() -> new Pixels(layout.type(), window.width(), window.height()))
            .limit(layout.channels())
            .toList();
    double fill = tags.geoTiffTags().gdalInternalNoData().isDefined() ? noData() : 0;
    for (int row = window.row(); row < window.bottom(); row = segments.place(0, row).bottom()) {
      Window place = segments.place(window.column(), row);
      List<Pixels> segment = guarded(() -> segments.read(place, fill));
      for (int channel = 0; channel < channels.size(); channel++) {
        channels.get(channel).paste(window, segment.get(channel), place);
      }
    }
    return channels;
  }

  @Override
  public void close() {
    source.close();
  }
}
