package org.landloom.label.raster;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.BlockCache;
import org.landloom.format.ImageMetadata;
import org.landloom.format.RasterFile;
import org.landloom.format.image.ImageFile;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.SampleType;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * One file of a class raster.
 *
 * @param noData NaN if no value stands for unlabelled ground
 */
public record ClassTile(Path path, Frame frame, SampleType type, int channel, double noData)
    implements Serializable {
  /** Float32 holds every whole number only up to this. */
  private static final double EXACT_FLOATS = 1 << 24;

  private static final int LONGEST_READ = 1 << 22;

  /**
   * Describes a file, or throws {@link BadInputException}.
   *
   * @param band the name or the number of the band with the classes; null to detect it
   * @param crs replaces the file's own
   */
  public static ClassTile open(
      Storage storage, Path path, @Nullable String band, @Nullable String crs) {
    try (ImageFile file = ImageFile.open(storage, new FileLocation(path, null))) {
      int channel = channel(file, Storage.display(path), band);
      Optional<SampleType> masked = file.maskedType();
      SampleType type = masked.orElse(file.stored().layout().type());
      double noData = type.asStored(file.noData(channel, masked));
      // Signed bytes are often stored as unsigned ones, and keep their negative no-data value.
      boolean wrapped = type == SampleType.UINT8 && noData < 0 && noData >= Byte.MIN_VALUE;
      return new ClassTile(
          path,
          crs == null ? file.frame() : new Frame(file.grid(), Crs.parse(crs).simplified()),
          type,
          channel,
          wrapped ? noData + 256 : noData);
    }
  }

  private static int channel(ImageFile file, String shown, @Nullable String band) {
    List<String> names =
        IntStream.range(0, file.stored().layout().channels() - (file.hasAlpha() ? 1 : 0))
            .mapToObj(
                i ->
                    file.metadata()
                        .text(i, ImageMetadata.DESCRIPTION)
                        .orElse(Integer.toString(i + 1)))
            .toList();
    for (int i = 0; i < names.size(); i++) {
      if ((band == null || band.equalsIgnoreCase("class"))
          ? names.size() == 1
              || names.get(i).matches("(?i)labels?|class(es|ification)?|map|land_?cover|cropland")
          : band.equalsIgnoreCase(names.get(i)) || band.equals(Integer.toString(i + 1))) {
        return i;
      }
    }
    throw new BadInputException(
        (band == null
                ? "%s has %s bands, and a raster of classes has one. Give the data and not a picture of it, or choose"
                    .formatted(shown, names.size())
                : "%s has no band %s. Choose".formatted(shown, band))
            + " with --labels-field from: "
            + StringUtils.abbreviate(String.join(", ", names), 300)
            + ".");
  }

  /** Opens its pixels. */
  RasterFile pixels(Storage storage) {
    return ImageFile.pixels(storage, new FileLocation(path, null), type);
  }

  /** Returns the size of the parts that it is best read in. */
  static Window chunk(RasterFile.Layout layout) {
    int width = Math.min(layout.blockWidth(), layout.columns());
    return new Window(
        0, 0, width, Math.max(1, Math.min(layout.blockHeight(), LONGEST_READ / width)));
  }

  /** Decodes any window. */
  Tile read(RasterFile file, Window window) {
    return new BlockCache(file, List.of(window), List.of(channel)).read(0, channel);
  }

  /** Tells whether its type alone shows that every code is its own value in a class map. */
  boolean hasSmallCodes() {
    return type == SampleType.UINT8 || type == SampleType.UINT16;
  }

  /** Returns the code that a pixel's value stands for, or null for none. Throws for a fraction. */
  @Nullable String code(double value) {
    if (Double.isNaN(value) || value == noData) {
      return null;
    } else if (value != Math.rint(value)) {
      throw new BadInputException(
          "%s holds fractions, such as %s, where classes are whole numbers. Use the original, or resample it by the nearest pixel."
              .formatted(Storage.display(path), Text.significant(value)));
    } else if (Math.abs(value) > (type == SampleType.FLOAT32 ? EXACT_FLOATS : 0x1p53)) {
      throw new BadInputException(
          "%s holds %s, which is too large for an exact code in %s. If it means no data, declare it as the no-data value. Else write the classes as int64."
              .formatted(Storage.display(path), value, type.label()));
    }
    return Long.toString((long) value);
  }
}
