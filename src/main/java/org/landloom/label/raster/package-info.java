/**
 * Class rasters as label layers. They are read in windows under the footprints, in the task that
 * labels these. Start with {@link org.landloom.label.raster.RasterCover}.
 */
package org.landloom.label.raster;
