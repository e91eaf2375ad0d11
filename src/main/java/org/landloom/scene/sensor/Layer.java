package org.landloom.scene.sensor;

import geotrellis.raster.Tile;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.landloom.format.RasterFile;
import org.landloom.format.netcdf.ScientificFile;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.TileValues;
import org.landloom.run.BadInputException;
import org.landloom.scene.ImageFiles;
import org.landloom.scene.Scaling;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Where one quantity of a scene is stored.
 *
 * @param valid the stored values that count; others are missing
 * @param flags set if the values are quality flags
 * @param assumed true if the scaling is a guess or the user's, and not the file's own
 */
public record Layer(
    Source source,
    int channel,
    Scaling scaling,
    Valid valid,
    @Nullable QualityFlags flags,
    boolean assumed)
    implements Serializable {

  /**
   * An image, whose channels may be several layers.
   *
   * @param variable its name within an HDF or NetCDF file
   * @param striped true if reading any pixel decodes whole rows
   */
  public record Source(FileLocation file, @Nullable String variable, Frame frame, boolean striped)
      implements Serializable {
    /** Longitudes that run from 180 to 360 are taken as western ones. */
    public Source {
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

    /** Opens it, and throws unless it still has its size. */
    public RasterFile open(Storage storage) {
      RasterFile opened =
          variable == null
              ? ImageFiles.open(storage, file)
              : new ScientificFile(file.open(storage)).raster(variable);
      if (opened.layout().columns() != frame.grid().columns()
          || opened.layout().rows() != frame.grid().rows()) {
        opened.close();
        throw new BadInputException(
            file.fileName() + " does not have the size that its metadata gives. Fetch it again.");
      }
      return opened;
    }

    static Source of(FileLocation file, GeoTiffFile image) {
      RasterFile.Layout layout = image.layout();
      return new Source(
          file,
          null,
          new Frame(image.grid(), image.crs()),
          layout.blockWidth() == layout.columns());
    }
  }

  /** A range of stored values, without one that stands for missing pixels (or NaN). */
  public record Valid(double min, double max, double noData) implements Serializable {
    /** Every finite value. */
    public static final Valid ALL = new Valid(-Double.MAX_VALUE, Double.MAX_VALUE, Double.NaN);

    Valid without(double value) {
      return Double.isNaN(value) ? this : new Valid(min, max, value);
    }
  }

  static Layer ofFlags(Source source, int channel, QualityFlags flags) {
    return new Layer(source, channel, Scaling.NONE, Valid.ALL, flags, false);
  }

  /**
   * Returns the quantity in each of its pixels, with NaN where it is missing. It is written into
   * {@code spare} if that has the right length.
   */
  public double[] values(Tile stored, double[] spare) {
    return TileValues.toDoubles(
        stored, scaling.scale(), scaling.offset(), valid.noData, valid.min, valid.max, spare);
  }
}
