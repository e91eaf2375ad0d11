/**
 * Gives GeoTrellis programs landloom's rasters, as raster sources and tile layers, and lets them
 * label their own layers. Read {@link org.landloom.tiles.RasterSources} first.
 */
package org.landloom.tiles;
