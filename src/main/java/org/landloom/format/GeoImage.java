package org.landloom.format;

import java.util.List;
import java.util.Optional;
import org.landloom.grid.Crs;
import org.landloom.grid.GeoTransform;
import org.landloom.grid.Window;

/**
 * An image with what its own file says of it. Its pixels are as stored: not masked, and not turned.
 */
public interface GeoImage extends RasterFile {
  /** Returns where its pixels lie, if it says. */
  Optional<GeoTransform> transform();

  /** Returns its CRS, if it has one that is understood. */
  Optional<Crs> declaredCrs();

  /** Tells whether it has a CRS, even one that is not understood. */
  default boolean namesCrs() {
    return declaredCrs().isPresent();
  }

  /** Returns the blocks that may hold valid pixels, which a mosaic's gaps do not. */
  default List<Window> occupied() {
    return layout().blocks();
  }

  /** Returns its names, scaling, no-data values and other items. */
  ImageMetadata metadata();

  /**
   * Returns an image of the same size that is 0 where pixels are missing, if it has one. It closes
   * with this one.
   */
  default Optional<RasterFile> mask() {
    return Optional.empty();
  }
}
