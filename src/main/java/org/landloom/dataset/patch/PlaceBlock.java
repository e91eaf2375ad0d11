package org.landloom.dataset.patch;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.landloom.grid.Window;
import org.landloom.label.join.Site;
import org.landloom.scene.Scene;
import org.locationtech.jts.geom.Geometry;

/**
 * Some columns and rows of places, with the scenes over them: the work of one task. A strip, which
 * is whole rows of one scene, is the simplest case.
 */
public record PlaceBlock(PatchGrid grid, Window window, List<Scene> scenes)
    implements Serializable {
  /**
   * Thinner strips balance the cores better, but each cut makes both neighbours decode a margin.
   * The value is fixed, so that an archive's files do not depend on the machine.
   */
  private static final int METRES = 27_600;

  private static final int MAX_PLACES = 4096;
  private static final int MAX_COLUMNS = 128;

  /** Divides a scene, which has at least one place, into strips. */
  static List<PlaceBlock> strips(PatchGrid grid, Scene scene) {
    return windows(grid, grid.columns()).stream()
        .map(strip -> new PlaceBlock(grid, strip, List.of(scene)))
        .toList();
  }

  /**
   * Divides a grid under any scenes, given the ground of each. Blocks without a scene are left out.
   */
  public static List<PlaceBlock> over(PatchGrid grid, Map<Scene, Geometry> grounds) {
    List<PlaceBlock> blocks = new ArrayList<>();
    for (Window window : windows(grid, Math.min(grid.columns(), MAX_COLUMNS))) {
      List<Scene> over = new ArrayList<>();
      grounds.forEach(
          (scene, ground) -> {
            if (ground.getEnvelopeInternal().intersection(grid.bounds(window)).getArea() > 0) {
              over.add(scene);
            }
          });
      if (!over.isEmpty()) {
        blocks.add(new PlaceBlock(grid, window, over));
      }
    }
    return blocks;
  }

  private static List<Window> windows(PatchGrid grid, int columns) {
    return grid.places() == 0
        ? List.of()
        : new Window(0, 0, grid.columns(), grid.rows())
            .tiles(columns, Math.max(1, Math.min(METRES / grid.stride(), MAX_PLACES / columns)));
  }

  /** Returns its ground. */
  public Site site() {
    return new Site(grid.crs(), grid.bounds(window));
  }

  /** Returns its places in reading order. */
  public List<PatchGrid.Place> places() {
    return window.tiles(1, 1).stream()
        .map(one -> new PatchGrid.Place(one.column(), one.row()))
        .toList();
  }
}
