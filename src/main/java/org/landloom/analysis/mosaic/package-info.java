/**
 * Internal. Scenes on one grid and in periods, and the distributed work on its blocks that {@code
 * index}, {@code change} and {@code phenology} share.
 */
package org.landloom.analysis.mosaic;
