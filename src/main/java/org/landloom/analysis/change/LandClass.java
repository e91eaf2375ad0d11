package org.landloom.analysis.change;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The classes of land cover. A class's value in a raster is its position plus one; 0 is no data.
 */
enum LandClass {
  WATER("water", 0x2B6CB0, 0xC9DCEE),
  BARE("rock or sand", 0xD2B07A, 0xF1E8D6),
  SPARSE("sparse vegetation", 0xA6CF62, 0xE3EED0),
  DENSE("dense vegetation", 0x1E7338, 0xBCD5C2);

  /** One more than the largest code of a change. */
  static final int CODES = 45;

  /** By the class before, then after. The hue tells the class after; no change is pale. */
  private static final int[][] CHANGES = {
    {0, 0xF5B700, 0xA3D900, 0x00B894},
    {0x3FA9F5, 0, 0x5FBF3F, 0x0B5D1E},
    {0x1F66D0, 0xF07818, 0, 0x1F9440},
    {0x14286E, 0xC8202D, 0xC060B0, 0}
  };

  private final String label;
  private final int colour;
  private final int pale;

  LandClass(String label, int colour, int pale) {
    this.label = label;
    this.colour = colour;
    this.pale = pale;
  }

  static LandClass of(int value) {
    return values()[value - 1];
  }

  /** Returns every code of a change, 10 x from + to, in order. */
  static List<Integer> codes() {
    return IntStream.range(11, CODES)
        .filter(code -> code % 10 >= 1 && code % 10 <= 4)
        .boxed()
        .toList();
  }

  String label() {
    return label;
  }

  int colour() {
    return colour;
  }

  static List<Integer> palette() {
    return Stream.concat(Stream.of(0), Stream.of(values()).map(LandClass::colour)).toList();
  }

  static List<Integer> changePalette() {
    List<Integer> palette = new ArrayList<>(Collections.nCopies(CODES, 0));
    codes()
        .forEach(
            code ->
                palette.set(
                    code,
                    code % 11 == 0 ? of(code / 10).pale : CHANGES[code / 10 - 1][code % 10 - 1]));
    return palette;
  }

  static String describe(int code) {
    return of(code / 10).label + (code % 11 == 0 ? ", unchanged" : " to " + of(code % 10).label);
  }
}
