package org.landloom.grid;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A rectangle of pixels, counted from 0 at the upper left. */
public record Window(int column, int row, int width, int height) implements Serializable {
  /** Returns the first column to the right of the window. */
  public int right() {
    return column + width;
  }

  /** Returns the first row below the window. */
  public int bottom() {
    return row + height;
  }

  /** Returns the pixels in both windows, which must overlap. */
  public Window intersection(Window other) {
    return between(
        Math.max(column, other.column),
        Math.max(row, other.row),
        Math.min(right(), other.right()),
        Math.min(bottom(), other.bottom()));
  }

  /** Tells whether both windows share a pixel. */
  public boolean overlaps(Window other) {
    return column < other.right()
        && other.column < right()
        && row < other.bottom()
        && other.row < bottom();
  }

  /** Cuts it at every multiple of {@code side} in the image, in reading order. */
  public List<Window> cut(int side) {
    return between(column / side * side, row / side * side, right(), bottom())
        .tiles(side, side)
        .stream()
        .map(this::intersection)
        .toList();
  }

  /** Returns the smallest window around both. */
  public Window union(Window other) {
    return between(
        Math.min(column, other.column),
        Math.min(row, other.row),
        Math.max(right(), other.right()),
        Math.max(bottom(), other.bottom()));
  }

  /** Returns the window up to, but without, {@code right} and {@code bottom}. */
  public static Window between(int left, int top, int right, int bottom) {
    return new Window(left, top, right - left, bottom - top);
  }

  /** Cuts it into tiles in reading order. The last of a row or column may be smaller. */
  public List<Window> tiles(int tileWidth, int tileHeight) {
    List<Window> tiles = new ArrayList<>();
    for (int top = row; top < bottom(); top += tileHeight) {
      for (int left = column; left < right(); left += tileWidth) {
        tiles.add(new Window(left, top, tileWidth, tileHeight).intersection(this));
      }
    }
    return tiles;
  }

  /** Returns the same ground in an image whose sides are halved so many times, rounding up. */
  public Window halved(int times) {
    int up = (1 << times) - 1;
    return between(
        (column + up) >> times,
        (row + up) >> times,
        (right() + up) >> times,
        (bottom() + up) >> times);
  }

  /** Returns the number of pixels. */
  public int size() {
    return Math.multiplyExact(width, height);
  }
}
