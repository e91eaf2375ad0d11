/**
 * Grids, coordinate systems, image codecs and pixel arithmetic. Knows nothing of Spark. Internal.
 */
package org.landloom.raster;
