package org.landloom.scene;

import java.io.Serializable;
import java.util.List;
import org.landloom.raster.Grid;
import org.landloom.storage.FileLocation;

/**
 * Where one band of a scene is stored, and what its values mean.
 *
 * @param channels the file's channels that make up the band: one, or three for true colour
 * @param grid the file's pixels, which need not have the band's native size
 * @param noData the value of missing pixels, or NaN if none is declared
 */
public record SceneBand(
    Band band, FileLocation file, List<Integer> channels, Grid grid, Scaling scaling, double noData)
    implements Serializable {}
