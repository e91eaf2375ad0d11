package org.landloom.label.geometry;

import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.shape.fractal.MortonCode;

/**
 * A packed R-tree in flat arrays. Every footprint searches it, and JTS's tree of objects took a
 * tenth of the time of labelling.
 */
final class BoxIndex {
  private static final int NODE = 8;

  /** The boxes' positions in the list, in the order of the leaves. */
  private final int[] order;

  /** From the leaves up: west, south, east and north of each node. */
  private final double[][] levels;

  private int[] found = new int[NODE];
  private int count;

  BoxIndex(List<Envelope> boxes) {
    order = order(boxes);
    int depth = 1;
    for (int nodes = order.length; nodes > NODE; nodes = (nodes + NODE - 1) / NODE) {
      depth++;
    }
    levels = new double[depth][];
    levels[0] = new double[4 * order.length];
    for (int i = 0; i < order.length; i++) {
      Envelope box = boxes.get(order[i]);
      double[] sides = {box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()};
      System.arraycopy(sides, 0, levels[0], 4 * i, 4);
    }
    for (int level = 1; level < depth; level++) {
      double[] below = levels[level - 1];
      double[] own = new double[4 * ((below.length / 4 + NODE - 1) / NODE)];
      for (int i = 0; i < below.length; i++) {
        int at = i / 4 / NODE * 4 + i % 4;
        boolean first = i / 4 % NODE == 0;
        own[at] =
            first
                ? below[i]
                : i % 4 < 2 ? Math.min(own[at], below[i]) : Math.max(own[at], below[i]);
      }
      levels[level] = own;
    }
  }

  /** Sorts by the boxes' centres along a Z curve, so that neighbours share their nodes. */
  private static int[] order(List<Envelope> boxes) {
    Envelope all = new Envelope();
    boxes.forEach(all::expandToInclude);
    double scale = Short.MAX_VALUE / Math.max(all.getWidth(), all.getHeight());
    long[] keys = new long[boxes.size()];
    for (int i = 0; i < keys.length; i++) {
      Envelope box = boxes.get(i);
      int x = (int) (((box.getMinX() + box.getMaxX()) / 2 - all.getMinX()) * scale);
      int y = (int) (((box.getMinY() + box.getMaxY()) / 2 - all.getMinY()) * scale);
      keys[i] =
          ((long) MortonCode.encode(x & Short.MAX_VALUE, y & Short.MAX_VALUE) << Integer.SIZE) | i;
    }
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    Arrays.setAll(order, i -> (int) keys[i]);
    return order;
  }

  /** Returns the sorted positions of the boxes that touch one. */
  int[] near(Envelope box) {
    count = 0;
    if (!box.isNull()) {
      search(levels.length - 1, 0, box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
    }
    int[] positions = Arrays.copyOf(found, count);
    Arrays.sort(positions);
    return positions;
  }

  private void search(int level, int first, double west, double south, double east, double north) {
    double[] nodes = levels[level];
    int end = Math.min(nodes.length, 4 * (first + NODE));
    for (int at = 4 * first; at < end; at += 4) {
      if (nodes[at] <= east
          && nodes[at + 2] >= west
          && nodes[at + 1] <= north
          && nodes[at + 3] >= south) {
        if (level > 0) {
          search(level - 1, at / 4 * NODE, west, south, east, north);
        } else {
          found = count == found.length ? Arrays.copyOf(found, 2 * count) : found;
          found[count++] = order[at / 4];
        }
      }
    }
  }
}
