package org.landloom.scene;

import java.util.HashMap;
import java.util.Map;
import org.landloom.grid.Frame;
import org.landloom.grid.Warp;

/** The last warp from each grid, so that bands on one grid share its positions. */
final class Warps {
  private final Map<Frame, Warp> last = new HashMap<>();

  Warp between(Frame from, Frame to) {
    return last.compute(
        from, (key, warp) -> warp != null && warp.target().equals(to) ? warp : new Warp(from, to));
  }
}
