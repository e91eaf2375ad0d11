package org.landloom.page;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleToIntFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.TileValues;
import org.landloom.grid.Warp;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/** A raster drawn with a title and a legend. It is made from an overview, never from all pixels. */
public final class MapPicture {
  /** The colour of missing pixels. */
  public static final int MISSING = 0xECEEF0;

  private static final int SIDE = 800;
  private static final int MARGIN = 16;
  private static final int TOP = 44;
  private static final int LEGEND = 330;
  private static final int ROW = 24;

  /** One line of a legend, with its colour as 0xRRGGBB. */
  public record Key(int colour, String name) {}

  private final Grid grid;
  private final double[] values;

  /** Reads one channel of a Cloud-Optimized GeoTIFF at the size of the picture. */
  public MapPicture(Storage storage, Path raster, int channel) {
    try (ByteSource source = storage.open(raster)) {
      GeoTiffFile file = new GeoTiffFile(source);
      Envelope ground = file.grid().bounds();
      double width =
          ground.getWidth()
              * (file.crs().isGeographic() ? Math.cos(Math.toRadians(ground.centre().y)) : 1);
      double zoom = SIDE / Math.max(width, ground.getHeight());
      this.grid =
          file.grid()
              .withSize(
                  Math.max(1, (int) Math.round(zoom * width)),
                  Math.max(1, (int) Math.round(zoom * ground.getHeight())));
      RasterFile small = file.reduced(grid.columns());
      Grid stored = file.grid().withSize(small.layout().columns(), small.layout().rows());
      double[] all =
          TileValues.toDoubles(
              new BlockCache(small, List.of(stored.all()), List.of(channel)).read(0, channel),
              1,
              0,
              file.metadata().noData(0),
              -Double.MAX_VALUE,
              Double.MAX_VALUE);
      this.values =
          new Warp(new Frame(stored, file.crs()), new Frame(grid, file.crs()))
              .apply(all, stored.all(), grid.all());
    }
  }

  /** Says so if this machine cannot write words into pictures. */
  public static void warnOfMissingFonts(Journal journal) {
    missingFonts().ifPresent(journal::warn);
  }

  /** Returns that warning, if it is due. */
  public static Optional<String> missingFonts() {
    return Canvas.HAS_FONTS
        ? Optional.empty()
        : Optional.of(
            "Java finds no font, so the pictures have no words. Install fontconfig and a font.");
  }

  /** Draws classes, whose colours by value are {@code palette}. */
  public BufferedImage classes(String title, List<Integer> palette, List<Key> legend) {
    return draw(title, value -> palette.get((int) value), legend).image();
  }

  /**
   * Draws a quantity from its 2nd to its 98th percentile. A {@code signed} one is centred on zero.
   */
  public BufferedImage quantity(String title, String unit, boolean signed) {
    double[] sorted = DoubleStream.of(values).filter(Double::isFinite).sorted().toArray();
    double low = sorted.length == 0 ? 0 : sorted[sorted.length / 50];
    double high = sorted.length == 0 ? 0 : sorted[sorted.length - 1 - sorted.length / 50];
    double reach = Math.max(1e-6, signed ? Math.max(-low, high) : (high - low) / 2);
    double least = (signed ? 0 : (low + high) / 2) - reach;
    int[] ramp =
        signed
            ? new int[] {0x1B5E8C, 0x7DB4D4, 0xFBF7E4, 0xEE9A62, 0xA8321F}
            : new int[] {0x3A1860, 0x35608D, 0x22908C, 0x5EC562, 0xF6E626};
    Canvas canvas = draw(title, value -> blend(ramp, (value - least) / (2 * reach)), List.of());
    int left = 2 * MARGIN + grid.columns();
    int top = TOP + 2 * ROW + 8;
    int height = 200;
    canvas.text(unit, left, top - 14, 0);
    for (int row = 0; row < height; row++) {
      canvas.box(left, top + row, 18, 1, blend(ramp, 1 - row / (height - 1.0)));
    }
    int decimals = (int) Math.max(0, 1 - Math.floor(Math.log10(reach)));
    for (int step = 0; step <= 4; step++) {
      canvas.text(
          Text.fixed(least + reach * step / 2, decimals),
          left + 26,
          top + height - height * step / 4.0 + 5,
          0);
    }
    return canvas.image().getSubimage(0, 0, Math.max(640, left + 150), canvas.image().getHeight());
  }

  private static int blend(int[] ramp, double share) {
    double place = Math.max(0, Math.min(1, share)) * (ramp.length - 1);
    int step = Math.min((int) place, ramp.length - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (ramp[step] >> shift) & 0xFF;
      colour |=
          (int) Math.round(from + (place - step) * (((ramp[step + 1] >> shift) & 0xFF) - from))
              << shift;
    }
    return colour;
  }

  private Canvas draw(String title, DoubleToIntFunction colour, List<Key> legend) {
    int left = 2 * MARGIN + grid.columns();
    Canvas canvas =
        new Canvas(
            Math.max(640, left + LEGEND),
            TOP + Math.max(grid.rows(), ROW * Math.max(12, legend.size() + 1)) + MARGIN);
    canvas.title(title, MARGIN);
    int[] colours = new int[values.length];
    Arrays.setAll(colours, i -> Double.isNaN(values[i]) ? MISSING : colour.applyAsInt(values[i]));
    canvas.image().getRaster().setDataElements(MARGIN, TOP, grid.columns(), grid.rows(), colours);
    int top = TOP;
    for (Key key : ListUtils.union(legend, List.of(new Key(MISSING, "no data")))) {
      canvas.box(left, top, 18, 16, 0xB9BEC4);
      canvas.box(left + 1, top + 1, 16, 14, key.colour);
      canvas.text(key.name, left + 26, top + 13, 0);
      top += ROW;
    }
    return canvas;
  }
}
