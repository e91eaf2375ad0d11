package org.landloom.label.raster;

import java.util.BitSet;

/**
 * The exact share of each pixel of a window that lies within rings. An edge notes in each pixel
 * that it crosses how the share changes from there on, and a walk along the rows adds these up. So
 * the cost goes by the outline, and the pixels within come as runs.
 */
final class PixelCoverage {
  /** A smaller share of a pixel is the rounding of sums that cancel. */
  private static final double NOISE = 1e-11;

  /** Takes pixels of a row, from one column up to another, that all have the same share. */
  interface Run {
    void accept(int row, int from, int to, double share);
  }

  private final BitSet crossed = new BitSet();
  private double[] changes = new double[0];
  private int width;
  private int stride;

  /** Starts on a window, after the last one was {@link #walk walked}. */
  void start(int columns, int rows) {
    width = columns;
    stride = columns + 2;
    if (changes.length < stride * (rows + 1)) {
      changes = new double[stride * (rows + 1)];
    }
  }

  /** Adds an edge, in fractional columns and rows within the window. */
  void add(double x0, double y0, double x1, double y1) {
    double sign = y1 > y0 ? 1 : -1;
    double slope = (x1 - x0) / (y1 - y0);
    double bottom = Math.max(y0, y1);
    double x = y1 > y0 ? x0 : x1;
    for (double y = Math.min(y0, y1); y < bottom; ) {
      int row = (int) y;
      double below = Math.min(bottom, row + 1);
      double next = below == bottom ? (y1 > y0 ? x1 : x0) : x0 + slope * (below - y0);
      addInRow(row * stride, Math.min(x, next), Math.max(x, next), sign * (below - y));
      x = next;
      y = below;
    }
  }

  private void addInRow(int base, double left, double right, double height) {
    double from = left;
    do {
      int column = (int) from;
      double to = Math.min(right, column + 1);
      double own = left == right ? height : height * (to - from) / (right - left);
      double passed = (from + to) / 2 - column;
      changes[base + column] += own * (1 - passed);
      changes[base + column + 1] += own * passed;
      crossed.set(base + column, base + column + 2);
      from = to;
    } while (from < right);
  }

  /** Hands over the covered pixels, and forgets the edges. */
  void walk(Run run) {
    for (int at = crossed.nextSetBit(0); at >= 0; ) {
      int row = at / stride;
      int base = row * stride;
      double share = 0;
      while (at >= 0 && at < base + stride) {
        share += changes[at];
        changes[at] = 0;
        int next = crossed.nextSetBit(at + 1);
        if (Math.abs(share) > NOISE && next > at && next < base + stride) {
          run.accept(row, at - base, Math.min(width, next - base), Math.abs(share));
        }
        at = next;
      }
    }
    crossed.clear();
  }
}
