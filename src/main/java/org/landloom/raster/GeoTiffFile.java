package org.landloom.raster;

import geotrellis.raster.ArrayMultibandTile;
import geotrellis.raster.GridBounds;
import geotrellis.raster.io.geotiff.GeoTiffMultibandTile;
import geotrellis.raster.io.geotiff.reader.GeoTiffInfo;
import geotrellis.raster.io.geotiff.reader.GeoTiffReader;
import geotrellis.raster.io.geotiff.tags.GeoKeyDirectory;
import geotrellis.raster.io.geotiff.tags.TiffTags;
import geotrellis.util.RangeReader;
import geotrellis.util.StreamingByteReader;
import geotrellis.vector.Extent;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.storage.ByteSource;
import scala.Option;
import scala.collection.JavaConverters;

/** A GeoTIFF, read in pieces by GeoTrellis. */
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
  private final GeoTiffInfo info;
  private final GeoTiffMultibandTile image;
  private final Layout layout;

  /** Reads the header; the file then owns {@code source}. */
  public GeoTiffFile(ByteSource source) {
    this.source = source;
    this.info = guarded(() -> GeoTiffInfo.read(reader(), true, false, Option.empty()));
    this.image = guarded(() -> GeoTiffReader.geoTiffMultibandTile(info));
    int segmentRows = info.segmentLayout().tileLayout().tileRows();
    this.layout =
        new Layout(
            info.segmentLayout().totalCols(),
            info.segmentLayout().totalRows(),
            info.bandCount(),
            sampleType(),
            info.segmentLayout().tileLayout().tileCols(),
            (MIN_BLOCK_ROWS + segmentRows - 1) / segmentRows * segmentRows);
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

  private <T> T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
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

  private SampleType sampleType() {
    geotrellis.raster.io.geotiff.BandType type = info.bandType();
    return switch (type.sampleFormat() * 100 + type.bitsPerSample()) {
      case 108 -> SampleType.UINT8;
      case 116 -> SampleType.UINT16;
      case 208 -> SampleType.INT8;
      case 216 -> SampleType.INT16;
      case 232 -> SampleType.INT32;
      case 332 -> SampleType.FLOAT32;
      case 364 -> SampleType.FLOAT64;
      default ->
          throw new BadInputException(
              source.name()
                  + " has 1-bit or uint32 pixels. Convert it with gdal_translate -ot UInt16.");
    };
  }

  /** Returns where the pixels lie. */
  public Grid grid() {
    Extent extent = info.extent();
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
    TiffTags tags = guarded(() -> TiffTags.read(reader()));
    Option<GeoKeyDirectory> keys = tags.geoTiffTags().geoKeyDirectory();
    int code = keys.isEmpty() ? 0 : keys.get().projectedCSParameterKeys().projectedCSType();
    return code > 0 && code < USER_DEFINED && isNorthUp(tags)
        ? OptionalInt.of(code)
        : OptionalInt.empty();
  }

  private static boolean isNorthUp(TiffTags tags) {
    if (tags.geoTiffTags().modelTransformation().isDefined()) {
      double[][] matrix = tags.geoTiffTags().modelTransformation().get();
      return matrix[0][1] == 0 && matrix[1][0] == 0 && matrix[0][0] > 0 && matrix[1][1] < 0;
    }
    return tags.geoTiffTags().modelPixelScale().isDefined()
        && (Double) tags.geoTiffTags().modelPixelScale().get()._2() > 0;
  }

  /** Returns the declared no-data value, or NaN. */
  public double noData() {
    return info.noDataValue().isDefined() ? (Double) info.noDataValue().get() : Double.NaN;
  }

  /** Describes a channel, counted from 0. */
  public Channel channel(int index) {
    Map<String, String> tags = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    if (index < info.tags().bandTags().size()) {
      tags.putAll(JavaConverters.mapAsJavaMap(info.tags().bandTags().apply(index)));
    }
    return guarded(
        () ->
            new Channel(
                tags.get("DESCRIPTION"), number(tags.get("SCALE")), number(tags.get("OFFSET"))));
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
    ArrayMultibandTile part =
        guarded(
            () ->
                image.crop(
                    GridBounds.apply(
                        window.column(), window.row(), window.right() - 1, window.bottom() - 1)));
    return IntStream.range(0, layout.channels())
        .mapToObj(channel -> Pixels.of(layout.type(), part.band(channel).toArrayTile()))
        .toList();
  }

  @Override
  public void close() {
    source.close();
  }
}
