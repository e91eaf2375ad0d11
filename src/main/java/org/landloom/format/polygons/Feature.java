package org.landloom.format.polygons;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * One record of a polygon file, as it is stored.
 *
 * @param number its number in the layer, which GDAL calls the FID
 * @param values those of the fields asked for, as text
 */
public record Feature(long number, List<@Nullable String> values, @Nullable Geometry geometry) {
  /** Where layers are read as one, the numbers of each start at a multiple of this. */
  public static final long NUMBERS_PER_PART = 1_000_000_000_000L;
}
