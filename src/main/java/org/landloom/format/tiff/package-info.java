/**
 * Reading GeoTIFFs, and writing Cloud-Optimized ones from many tasks. Start with {@link
 * org.landloom.format.tiff.GeoTiffFile}, and for writing with {@link
 * org.landloom.format.tiff.CogLayout}.
 */
package org.landloom.format.tiff;
