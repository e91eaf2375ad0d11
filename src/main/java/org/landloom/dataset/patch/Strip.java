package org.landloom.dataset.patch;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.landloom.label.join.Site;
import org.landloom.scene.Scene;
import org.locationtech.jts.geom.Envelope;

/**
 * Whole rows of one scene's patches: the work of one task.
 *
 * @param endRow the first row that is not part of it
 */
record Strip(Scene scene, PatchGrid grid, int firstRow, int endRow) implements Serializable {
  /**
   * Thinner strips balance the cores better, but each cut makes both neighbours decode a margin.
   * The value is fixed, so that an archive's files do not depend on the machine.
   */
  private static final int METRES = 27_600;

  private static final int MAX_PATCHES = 4096;

  /** Divides a scene, which has at least one patch. */
  static List<Strip> of(Scene scene, PatchGrid grid) {
    int rows = Math.max(1, Math.min(METRES / grid.stride(), MAX_PATCHES / grid.columns()));
    return IntStream.iterate(0, row -> row < grid.rows(), row -> row + rows)
        .mapToObj(row -> new Strip(scene, grid, row, Math.min(grid.rows(), row + rows)))
        .toList();
  }

  Site site() {
    Envelope bounds = grid.square(0, firstRow);
    bounds.expandToInclude(grid.square(grid.columns() - 1, endRow - 1));
    return new Site(scene.crs(), bounds);
  }

  long patches() {
    return (long) grid.columns() * (endRow - firstRow);
  }
}
