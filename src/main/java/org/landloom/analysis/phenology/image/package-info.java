/**
 * Seasons of every pixel in a series of images. Start with {@link
 * org.landloom.analysis.phenology.image.ImageJob}.
 */
package org.landloom.analysis.phenology.image;
