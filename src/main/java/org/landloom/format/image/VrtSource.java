package org.landloom.format.image;

import static java.util.Objects.requireNonNullElse;

import geotrellis.raster.Tile;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.ImageMetadata;
import org.landloom.format.RasterFile;
import org.landloom.format.XmlDocument;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * A rectangle of one channel of a file, and its place in a VRT. Both are in pixels, with y down.
 *
 * @param channel from 0
 * @param ofMask whether it gives that channel's mask, which is 255 where it is valid, and else 0
 * @param constant what it gives in place of every value, as for an added alpha band
 * @param noData the source's value that lets earlier sources show through, if it has one
 * @param masked whether its masked pixels do too
 */
record VrtSource(
    Path path,
    int channel,
    boolean ofMask,
    @Nullable Double constant,
    @Nullable Envelope from,
    @Nullable Envelope to,
    @Nullable Double noData,
    boolean masked) {
  private static final String PLAIN =
      "SourceFilename|SourceBand|SourceProperties|SrcRect|DstRect|NODATA|UseMaskBand|OpenOptions";
  private static final long MAX_PIXELS = 1 << 26;

  /** Reads an element, or throws for one that does more than copy a file's pixels. */
  static VrtSource of(Storage storage, Path vrt, XmlDocument element) {
    if (!element.name().matches("(Simple|Complex)Source")) {
      throw VrtFile.refused(element, "has a " + element.name());
    }
    boolean flat = element.child("ScaleRatio").filter(ratio -> ratio.number() == 0).isPresent();
    for (XmlDocument child : element.children("(?!(" + PLAIN + ")$).*")) {
      boolean idle =
          child.name().matches("Scale(Offset|Ratio)")
              && (flat || child.number() == (child.name().endsWith("Ratio") ? 1 : 0));
      if (!idle) {
        throw VrtFile.refused(element, "changes its sources' values by " + child.name());
      }
    }
    Envelope from = rectangle(element, "SrcRect");
    Envelope to = rectangle(element, "DstRect");
    if (!element.attribute("resampling").matches("(?i)|near(est)?")
        && from != null
        && to != null
        && from.getArea() != to.getArea()) {
      throw VrtFile.refused(element, "resamples by " + element.attribute("resampling"));
    }
    String band = element.child("SourceBand").map(XmlDocument::text).orElse("1");
    int number =
        band.equals("mask") ? 1 : NumberUtils.toInt(StringUtils.removeStart(band, "mask,"));
    if (number < 1) {
      throw VrtFile.refused(element, "has the source band '" + band + "'");
    }
    return new VrtSource(
        path(storage, vrt, element.get("SourceFilename")),
        number - 1,
        band.startsWith("mask"),
        flat ? element.child("ScaleOffset").map(XmlDocument::number).orElse(0.0) : null,
        from,
        to,
        element.child("NODATA").stream()
            .flatMapToDouble(value -> DoubleStream.of(ImageMetadata.numbers(value.text())))
            .boxed()
            .findFirst()
            .orElse(null),
        element
            .child("UseMaskBand")
            .filter(value -> value.text().equalsIgnoreCase("true"))
            .isPresent());
  }

  /**
   * GDAL's own kinds of path, such as /vsicurl/ or a driver's prefix, lead where --input would not.
   */
  private static Path path(Storage storage, Path vrt, XmlDocument element) {
    String name = element.text();
    if (name.matches("(?s)|/vsi.*|<.*|[A-Z][A-Z\\d_]+:.*|(?i:https?|ftp|vrt)://.*")) {
      throw VrtFile.refused(
          element,
          "has the source '" + StringUtils.abbreviate(name, 200) + "', which is no plain file");
    }
    return element.attribute("relativeToVRT").equals("1") && !name.startsWith("/")
        ? new Path(vrt.getParent(), new Path(null, null, "./" + name.replace('\\', '/')))
        : storage.path(name);
  }

  private static @Nullable Envelope rectangle(XmlDocument source, String name) {
    return source
        .child(name)
        .map(
            element -> {
              double[] four =
                  Stream.of("xOff", "yOff", "xSize", "ySize")
                      .mapToDouble(key -> NumberUtils.toDouble(element.attribute(key), Double.NaN))
                      .toArray();
              if (!DoubleStream.of(four).allMatch(value -> Math.abs(value) < 1e9)
                  || four[2] <= 0
                  || four[3] <= 0) {
                throw VrtFile.refused(source, "has an unusable " + name);
              }
              return new Envelope(four[0], four[0] + four[2], four[1], four[1] + four[3]);
            })
        .orElse(null);
  }

  /**
   * Returns the VRT's pixels that it may reach. The file is opened only if the VRT does not say.
   */
  Window place(Supplier<ImageFile> file) {
    if (to == null) {
      RasterFile.Layout layout = file.get().stored().layout();
      return new Window(0, 0, layout.columns(), layout.rows());
    }
    return Window.between(
        (int) Math.floor(to.getMinX()),
        (int) Math.floor(to.getMinY()),
        (int) Math.ceil(to.getMaxX()),
        (int) Math.ceil(to.getMaxY()));
  }

  boolean touches(Window window) {
    return to == null || to.intersection(box(window)).getArea() > 0;
  }

  private static Envelope box(Window window) {
    return new Envelope(window.column(), window.right(), window.row(), window.bottom());
  }

  /**
   * Hands each pixel that it gives to a window of the VRT to {@code target}, with its index there.
   */
  void paint(ImageFile file, Window window, boolean values, Pixels target) {
    RasterFile.Layout layout = file.stored().layout();
    Envelope all = box(new Window(0, 0, layout.columns(), layout.rows()));
    Envelope source = requireNonNullElse(from, all);
    Envelope place = requireNonNullElse(to, all);
    int[] columns =
        under(
            window.column(),
            window.width(),
            place.getMinX(),
            place.getWidth(),
            source.getMinX(),
            source.getWidth(),
            layout.columns());
    int[] rows =
        under(
            window.row(),
            window.height(),
            place.getMinY(),
            place.getHeight(),
            source.getMinY(),
            source.getHeight(),
            layout.rows());
    IntSummaryStatistics across = IntStream.of(columns).filter(at -> at >= 0).summaryStatistics();
    IntSummaryStatistics down = IntStream.of(rows).filter(at -> at >= 0).summaryStatistics();
    if (across.getCount() == 0 || down.getCount() == 0) {
      return;
    } else if (channel >= layout.channels()) {
      throw new BadInputException(
          "%s has no band %s, which a VRT asks for. Build the VRT again."
              .formatted(Storage.display(path), channel + 1));
    }
    Window part =
        Window.between(across.getMin(), down.getMin(), across.getMax() + 1, down.getMax() + 1);
    Limits.check(
        Storage.display(path),
        (long) part.width() * part.height(),
        MAX_PIXELS,
        "pixels under one block of a VRT");
    IntFunction<OptionalDouble> given = read(file, part, values);
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; rows[row] >= 0 && column < columns.length; column++) {
        if (columns[column] >= 0) {
          OptionalDouble value =
              given.apply(
                  (rows[row] - part.row()) * part.width() + columns[column] - part.column());
          if (value.isPresent()) {
            target.set(row * columns.length + column, value.getAsDouble());
          }
        }
      }
    }
  }

  /**
   * Returns what each pixel of a part of the file gives, unless earlier sources show through it.
   * Without {@code values}, the ground that it covers is 255.
   */
  private IntFunction<OptionalDouble> read(ImageFile file, Window part, boolean values) {
    Tile stored =
        ofMask || !values || (constant != null && noData == null)
            ? null
            : ImageView.whole(file.stored(), part, List.of(channel)).get(0);
    BitSet missing = masked || ofMask ? file.missing(part, channel) : new BitSet();
    Double clear =
        noData == null || !values ? null : (Double) file.stored().layout().type().asStored(noData);
    return index -> {
      double value =
          stored != null ? Tiles.get(stored, index) : values && missing.get(index) ? 0 : 255;
      return (masked && missing.get(index)) || (clear != null && clear.equals(value))
          ? OptionalDouble.empty()
          : OptionalDouble.of(values && constant != null ? constant : value);
    };
  }

  /** Takes pixels by their index. */
  interface Pixels {
    void set(int index, double value);
  }

  /** Along one axis, returns the source pixel under the centre of each of some pixels, or -1. */
  private static int[] under(
      int first,
      int count,
      double toStart,
      double toLength,
      double fromStart,
      double fromLength,
      int size) {
    return IntStream.range(first, first + count)
        .map(
            pixel -> {
              double part = (pixel + 0.5 - toStart) / toLength;
              double at = fromStart + part * fromLength + 1e-9;
              return part >= 0 && part < 1 && at >= 0 && at < size ? (int) at : -1;
            })
        .toArray();
  }
}
