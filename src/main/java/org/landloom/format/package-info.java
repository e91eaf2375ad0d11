/**
 * Reading images of any file format a block at a time. Each format has a package below. Start with
 * {@link org.landloom.format.RasterFile}.
 */
package org.landloom.format;
