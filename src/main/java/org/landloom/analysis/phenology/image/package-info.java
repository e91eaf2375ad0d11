/** Seasons of every pixel in a series of images. */
package org.landloom.analysis.phenology.image;
