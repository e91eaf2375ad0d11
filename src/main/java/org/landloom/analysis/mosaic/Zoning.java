package org.landloom.analysis.mosaic;

import java.util.BitSet;
import java.util.Collections;
import java.util.SortedMap;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.landloom.label.geometry.Cover;

/**
 * The area of interest and the zones under one block. A pixel belongs where its centre lies.
 *
 * @param areaLayer -1 without an area
 * @param zoneLayer -1 without zones
 */
public record Zoning(Grid grid, Cover cover, int areaLayer, int zoneLayer) {
  /** Returns the pixels of a window that lie outside the area of interest, counted row by row. */
  public BitSet outside(Window window) {
    BitSet outside = new BitSet();
    if (areaLayer >= 0) {
      outside.set(0, window.size());
      for (int[] runs : cover.runs(areaLayer, grid.part(window)).values()) {
        for (int i = 0; i < runs.length; i += 2) {
          outside.clear(runs[i], runs[i + 1]);
        }
      }
    }
    return outside;
  }

  /** Returns each zone's pixels in a window, as {@link Cover#runs} does. */
  public SortedMap<String, int[]> zones(Window window) {
    return zoneLayer < 0 ? Collections.emptySortedMap() : cover.runs(zoneLayer, grid.part(window));
  }
}
