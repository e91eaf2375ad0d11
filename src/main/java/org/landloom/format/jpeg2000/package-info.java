/**
 * Reading JPEG 2000, one codec tile at a time, through OpenJPEG. Start with {@link
 * org.landloom.format.jpeg2000.Jpeg2000File}.
 */
package org.landloom.format.jpeg2000;
