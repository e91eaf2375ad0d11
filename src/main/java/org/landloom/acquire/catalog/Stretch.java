package org.landloom.acquire.catalog;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns reflectance into brightness. The stretch is set by the ground and not by clouds, which are
 * pressed into the top of the range instead of being cut off. All three channels share one gain, so
 * that colours keep their balance.
 *
 * @param black of each channel
 */
record Stretch(List<Double> black, double range) {
  /** Ground is rarely brighter than this in all channels at once. */
  private static final double CLOUD = 0.25;

  private static final double GAMMA = 0.75;
  private static final double SHOULDER = 0.7;

  /** Finds the stretch from samples of the three channels, with NaN for no data. */
  static Stretch of(List<float[]> channels) {
    int[] valid =
        IntStream.range(0, channels.get(0).length)
            .filter(i -> channels.stream().noneMatch(own -> Float.isNaN(own[i])))
            .toArray();
    int[] dark =
        IntStream.of(valid)
            .filter(i -> channels.stream().anyMatch(own -> own[i] < CLOUD))
            .toArray();
    int[] ground = dark.length * 20 < valid.length ? valid : dark;
    if (ground.length == 0) {
      return new Stretch(List.of(0.0, 0.0, 0.0), 1);
    }
    List<double[]> sorted =
        channels.stream()
            .map(own -> IntStream.of(ground).mapToDouble(i -> own[i]).sorted().toArray())
            .toList();
    // Dark objects show the haze; in a desert there are none, and its colour should stay.
    List<Double> black =
        sorted.stream().map(own -> Math.min(0.1, own[ground.length / 200]) - 0.005).toList();
    double range =
        IntStream.range(0, 3)
            .mapToDouble(i -> sorted.get(i)[(int) (ground.length * 0.8)] - black.get(i))
            .max()
            .orElseThrow();
    return new Stretch(black, Math.max(0.05, range));
  }

  /** Returns 1 to 255, and 0 for NaN. */
  int apply(int channel, float reflectance) {
    if (Float.isNaN(reflectance)) {
      return 0;
    }
    double light =
        SHOULDER * Math.pow(Math.max(0, reflectance - black.get(channel)) / range, GAMMA);
    double above = (light - SHOULDER) / (1 - SHOULDER);
    double pressed = above < 0 ? light : SHOULDER + (1 - SHOULDER) * above / (above + 1.5);
    return 1 + (int) (254 * pressed + 0.5);
  }
}
