package org.landloom.tiles;

import geotrellis.raster.RasterSource;
import geotrellis.raster.RasterSourceProvider;
import java.util.Locale;

/**
 * Lets GeoTrellis's {@code RasterSource("band.jp2")} open JPEG 2000. It is public for the service
 * loader only.
 *
 * <p>GeoTrellis takes the first provider that accepts a path, and its GeoTIFF provider accepts any.
 * So landloom must come before geotrellis-raster on the class path, as it does in the shaded jar.
 */
public final class Jpeg2000SourceProvider implements RasterSourceProvider {
  @Override
  public boolean canProcess(String path) {
    // That prefix asks for GeoTrellis's GDAL module by name.
    return path.toLowerCase(Locale.ROOT).endsWith(".jp2") && !path.startsWith("gdal+");
  }

  @Override
  public RasterSource rasterSource(String path) {
    return RasterSources.open(path);
  }
}
