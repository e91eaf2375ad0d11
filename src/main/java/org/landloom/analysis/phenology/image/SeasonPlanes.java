package org.landloom.analysis.phenology.image;

import com.github.luben.zstd.Zstd;
import geotrellis.raster.Tile;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.analysis.phenology.fit.Reason;
import org.landloom.analysis.phenology.fit.Season;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;

/** A window of one season raster: a plane for each parameter, and last one for the reason. */
final class SeasonPlanes {
  static final List<String> BANDS =
      Stream.concat(Parameter.ALL.stream().map(Parameter::label), Stream.of("reason")).toList();

  private static final int REASON = Parameter.ALL.size();

  private final Window window;
  private final Reason blank;
  private final float[][] planes;

  /** Starts without any season. */
  SeasonPlanes(RunRecord.Raster raster, Window window) {
    this.window = window;
    this.blank = raster.season() == 1 ? Reason.NO_DATA : Reason.NO_PEAK;
    this.planes = new float[BANDS.size()][window.size()];
    for (int band = 0; band < planes.length; band++) {
      Arrays.fill(planes[band], band == REASON ? (float) blank.code() : Float.NaN);
    }
  }

  void set(int pixel, Season season) {
    for (int band = 0; band < REASON; band++) {
      planes[band][pixel] = (float) season.get(Parameter.ALL.get(band));
    }
    planes[REASON][pixel] = (float) season.reason().code();
  }

  float get(Parameter parameter, int pixel) {
    return planes[parameter.position()][pixel];
  }

  Reason reason(int pixel) {
    return Reason.of((int) planes[REASON][pixel]);
  }

  /** Tells whether a pixel is as it started. */
  boolean isBlank(int pixel) {
    return reason(pixel) == blank;
  }

  List<Tile> channels() {
    return Stream.of(planes)
        .map(plane -> Tiles.of(plane, window.width(), window.height()))
        .toList();
  }

  /** Compresses a part. */
  byte[] pack(Window part) {
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream(planes.length * part.size() * Float.BYTES);
    Window within =
        new Window(
            part.column() - window.column(),
            part.row() - window.row(),
            part.width(),
            part.height());
    channels().forEach(channel -> bytes.writeBytes(Tiles.toBytes(Tiles.crop(channel, within))));
    return Zstd.compress(bytes.toByteArray(), 1);
  }

  /** Takes in a part that {@link #pack} compressed. */
  void paste(Window part, byte[] packed) {
    int size = part.size() * Float.BYTES;
    byte[] bytes = Zstd.decompress(packed, planes.length * size);
    List<Tile> channels = channels();
    for (int band = 0; band < planes.length; band++) {
      Tiles.paste(
          channels.get(band),
          window,
          Tiles.fromBytes(SampleType.FLOAT32, part.width(), part.height(), bytes, band * size),
          part);
    }
  }
}
