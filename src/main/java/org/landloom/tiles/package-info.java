/**
 * GeoTrellis tile layers and raster sources of scenes and archives, for use in your own Spark
 * programs. Start with {@link org.landloom.tiles.TileLayers}.
 */
package org.landloom.tiles;
