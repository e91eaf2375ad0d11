package org.landloom.analysis.phenology.image;

import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.phenology.PhenologySettings;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Series;
import org.landloom.grid.Window;
import org.landloom.scene.composite.Composite;
import org.landloom.scene.composite.Sampler;
import org.landloom.scene.composite.Timeline;
import org.landloom.scene.sensor.SpectralIndex;
import org.landloom.storage.Storage;

/** One window of a {@link Stack} over the whole period, in memory. */
public final class TileSeries {
  /** Files that are open at a time, unless one file holds many dates. */
  private static final int OPEN_DATES = 16;

  private final PhenologySettings settings;
  private final double[] dates;
  private final float[][] values;
  private final float @Nullable [][] flags;
  private final float @Nullable [][] days;
  private final double[] ownTimes;
  private final double[] ownValues;
  private final double[] ownWeights;
  private final Series series;

  /** Reads a window. */
  public TileSeries(Storage storage, Stack stack, Window window) {
    this.settings = stack.settings();
    this.dates =
        stack.values().composites().stream()
            .mapToDouble(date -> (double) date.date().toEpochDay())
            .toArray();
    SpectralIndex index = settings.computedIndex();
    this.values = read(storage, stack.values(), index, window);
    this.flags = stack.flags() == null ? null : read(storage, stack.flags(), index, window);
    this.days = stack.days() == null ? null : read(storage, stack.days(), index, window);
    this.ownTimes = DoubleStream.of(dates).map(date -> settings.timeOf(date, Double.NaN)).toArray();
    this.ownValues = new double[dates.length];
    this.ownWeights = DoubleStream.of(dates).map(date -> 1).toArray();
    this.series = new Series(stack.quantity(), Clock.DAYS, ownTimes, ownValues, ownWeights);
  }

  private static float[][] read(
      Storage storage, Timeline whole, SpectralIndex index, Window window) {
    List<Composite> dates = whole.within(window).composites();
    float[][] all = new float[dates.size()][window.size()];
    for (int from = 0, to; from < dates.size(); from = to) {
      to = Math.min(dates.size(), from + OPEN_DATES);
      while (to < dates.size()
          && !Collections.disjoint(dates.get(to).sources(), dates.get(to - 1).sources())) {
        to++;
      }
      try (Sampler sampler =
          new Sampler(storage, whole.reading(), dates.subList(from, to), List.of(window))) {
        for (int date = from; date < to; date++) {
          double[][] layers = sampler.read(dates.get(date), 0);
          double[] exact = layers.length == 1 ? layers[0] : index.inPlace(layers);
          for (int pixel = 0; pixel < exact.length; pixel++) {
            all[date][pixel] = (float) exact[pixel];
          }
        }
      }
    }
    return all;
  }

  /** Returns the pixels that have a value on any date. */
  BitSet withValues() {
    boolean[] any = new boolean[values[0].length];
    for (float[] date : values) {
      for (int pixel = 0; pixel < any.length; pixel++) {
        any[pixel] |= !Float.isNaN(date[pixel]);
      }
    }
    BitSet pixels = new BitSet();
    IntStream.range(0, any.length).filter(pixel -> any[pixel]).forEach(pixels::set);
    return pixels;
  }

  /** Returns a pixel's series, which holds until the next call. */
  public Series at(int pixel) {
    for (int date = 0; date < dates.length; date++) {
      ownValues[date] = values[date][pixel];
      if (flags != null) {
        ownWeights[date] = settings.weightOf(flags[date][pixel]);
      }
      if (days != null) {
        ownTimes[date] = settings.timeOf(dates[date], days[date][pixel]);
      }
    }
    return series;
  }
}
