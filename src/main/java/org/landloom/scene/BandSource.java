package org.landloom.scene;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.landloom.format.RasterFile;
import org.landloom.format.image.ImageFile;
import org.landloom.format.jpeg2000.Jpeg2000File;
import org.landloom.format.netcdf.ScientificFile;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * An image, whose channels may be several bands.
 *
 * @param variable its name within an HDF or NetCDF file
 * @param striped true if reading any pixel decodes whole rows
 * @param bare true if a product's metadata describes it, so that only its pixels are read
 * @param rotated true if its frame is already a resampling of a rotated image
 * @param zeroFill channels in which a pixel is missing if it is 0 in all of them; see {@link
 *     ZeroFill}
 */
public record BandSource(
    FileLocation file,
    @Nullable String variable,
    Frame frame,
    SampleType type,
    boolean striped,
    boolean bare,
    boolean rotated,
    List<Integer> zeroFill,
    @Nullable Saturation saturation)
    implements Serializable {
  /** Longitudes that run from 180 to 360 are taken as western ones. */
  public BandSource {
    Grid grid = frame.grid();
    if (grid.ulx() >= 180 && grid.ulx() < 360 && frame.crs().isGeographic()) {
      frame =
          new Frame(
              new Grid(
                  grid.ulx() - 360,
                  grid.uly(),
                  grid.cellWidth(),
                  grid.cellHeight(),
                  grid.columns(),
                  grid.rows()),
              frame.crs());
    }
  }

  /** Describes a {@code bare} image. */
  public BandSource(
      FileLocation file, @Nullable String variable, Frame frame, SampleType type, boolean striped) {
    this(file, variable, frame, type, striped, true, false, List.of(), null);
  }

  /** Returns this with other channels for {@code zeroFill}. */
  public BandSource withZeroFill(List<Integer> channels) {
    return new BandSource(
        file, variable, frame, type, striped, bare, rotated, channels, saturation);
  }

  /** Returns this with other flags for its saturated pixels, or none. */
  public BandSource withSaturation(@Nullable Saturation flags) {
    return new BandSource(file, variable, frame, type, striped, bare, rotated, zeroFill, flags);
  }

  /** Describes an open image, given its {@link ImageFile#maskedType}. */
  public static BandSource of(FileLocation file, ImageFile image, Optional<SampleType> masked) {
    RasterFile.Layout layout = image.stored().layout();
    return new BandSource(
        file,
        null,
        ModisGrid.mended(image.frame()),
        masked.orElse(layout.type()),
        layout.blockWidth() == layout.columns(),
        false,
        image.isResampled(),
        List.of(),
        null);
  }

  /**
   * Opens the image, and throws unless it has the size that was described, and a {@code channel}.
   */
  public RasterFile open(Storage storage, int channel) {
    RasterFile opened = bare ? open(file.open(storage)) : ImageFile.pixels(storage, file, type);
    RasterFile.Layout layout = opened.layout();
    Grid grid = frame.grid();
    if (layout.columns() != grid.columns()
        || layout.rows() != grid.rows()
        || layout.channels() <= channel) {
      opened.close();
      throw new BadInputException(
          "%s has %s x %s pixels in %s, but the metadata says %s x %s. Fetch the product again."
              .formatted(
                  file.fileName(),
                  layout.columns(),
                  layout.rows(),
                  Text.count(layout.channels(), "channel"),
                  grid.columns(),
                  grid.rows()));
    }
    RasterFile marked = saturation == null ? opened : saturation.mark(storage, opened);
    return zeroFill.isEmpty() ? marked : new ZeroFill(marked, zeroFill);
  }

  private RasterFile open(ByteSource bytes) {
    try {
      if (variable != null) {
        return new ScientificFile(bytes).raster(variable);
      }
      return file.fileName().matches("(?is).*\\.jp2")
          ? new Jpeg2000File(bytes)
          : new GeoTiffFile(bytes);
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
  }
}
