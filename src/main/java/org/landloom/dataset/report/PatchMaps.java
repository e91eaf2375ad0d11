package org.landloom.dataset.report;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.landloom.page.Pictures;
import org.locationtech.jts.geom.Geometry;

/**
 * Maps of the same patches by several themes. In each theme, a patch has one value below 65,536.
 */
final class PatchMaps implements Serializable {
  private static final long serialVersionUID = 1L;

  private final MapFrame frame;

  /** Where patches fall on one pixel, the highest draw shows. 0 is no patch. */
  private final int[] draws;

  private final char[][] values;
  private final List<SortedMap<Integer, Long>> counts;

  PatchMaps(MapFrame frame, int themes) {
    this.frame = frame;
    this.draws = new int[frame.width() * frame.height()];
    this.values = new char[themes][draws.length];
    this.counts = Stream.<SortedMap<Integer, Long>>generate(TreeMap::new).limit(themes).toList();
  }

  /** Adds a patch with a positive random number, and its value in each theme. */
  void add(Geometry outline, int draw, int[] own) {
    for (int theme = 0; theme < own.length; theme++) {
      counts.get(theme).merge(own[theme], 1L, Long::sum);
    }
    frame.cover(outline, pixel -> put(pixel, draw, theme -> own[theme]));
  }

  void add(PatchMaps other) {
    for (int theme = 0; theme < values.length; theme++) {
      Survey.sum(counts.get(theme), other.counts.get(theme));
    }
    for (int i = 0; i < draws.length; i++) {
      int pixel = i;
      put(pixel, other.draws[pixel], theme -> other.values[theme][pixel]);
    }
  }

  private void put(int pixel, int draw, IntUnaryOperator value) {
    if (draw == 0 || draw < draws[pixel]) {
      return;
    }
    for (int theme = 0; theme < values.length; theme++) {
      // A tie must not go to whichever came first.
      int least = draw == draws[pixel] ? values[theme][pixel] : 0;
      values[theme][pixel] = (char) Math.max(least, value.applyAsInt(theme));
    }
    draws[pixel] = draw;
  }

  MapFrame frame() {
    return frame;
  }

  /** Returns the number of patches with each value. */
  SortedMap<Integer, Long> counts(int theme) {
    return counts.get(theme);
  }

  /** Draws a theme as a PNG, with each value in the colour that it is given, as {@code #rrggbb}. */
  byte[] draw(int theme, IntFunction<String> colour) {
    Map<Integer, Integer> colours = new HashMap<>();
    return Pictures.png(
        frame.width(),
        frame.height(),
        (column, row) -> {
          int pixel = row * frame.width() + column;
          return draws[pixel] == 0
              ? 0
              : colours.computeIfAbsent(
                  (int) values[theme][pixel],
                  value -> 0xFF000000 | Integer.decode(colour.apply(value)));
        });
  }
}
