/**
 * Any image that a user brings, read as GDAL reads it: GeoTIFF, JPEG 2000, VRT and ENVI, with their
 * sidecars and masks. Start with {@link org.landloom.format.image.ImageFile}.
 */
package org.landloom.format.image;
