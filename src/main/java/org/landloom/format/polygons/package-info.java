/**
 * Polygon files of every supported format behind one {@link
 * org.landloom.format.polygons.PolygonSource}. Start with {@link
 * org.landloom.format.polygons.PolygonFile}.
 *
 * <p>These readers take the place of Sedona's, which leave padding in shapefile text, fail on
 * GeoJSON with both {@code ID} and {@code id}, and read a GeoPackage whole in one task.
 */
package org.landloom.format.polygons;
