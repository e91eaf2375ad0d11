/**
 * Where pixels lie: CRSs, grids and windows, and the GeoTrellis tiles on them, with warping and
 * resampling. Start with {@link org.landloom.grid.Frame}.
 */
package org.landloom.grid;
