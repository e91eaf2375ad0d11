package org.landloom.scene.composite;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.landloom.grid.Frame;
import org.landloom.grid.Warp;
import org.landloom.grid.Window;
import org.landloom.scene.sensor.Layer;
import org.landloom.scene.sensor.Observation;
import org.landloom.storage.Storage;

/**
 * Reads composites onto a planned series of windows: scaled, masked and combined. Each block of a
 * file is decoded once if the windows are read in order.
 */
public final class Sampler implements AutoCloseable {
  private final Reading reading;
  private final List<Window> plan;
  private final Map<Layer.Source, SourceReader> readers = new HashMap<>();

  /** Used again for each window, since fresh arrays of this size cost more than the arithmetic. */
  private final double[][] last;

  private double[] flags = new double[0];

  /** Opens those files of some composites that the windows touch. */
  public Sampler(Storage storage, Reading reading, List<Composite> composites, List<Window> plan) {
    this.reading = reading;
    this.plan = plan;
    this.last = spares();
    Map<Layer.Source, List<Integer>> channels = new HashMap<>();
    composites.stream()
        .flatMap(composite -> composite.scenes().stream())
        .flatMap(
            scene ->
                Stream.concat(reading.layers().stream().map(scene::layer), quality(scene).stream()))
        .forEach(
            layer ->
                channels
                    .computeIfAbsent(layer.source(), unused -> new ArrayList<>())
                    .add(layer.channel()));
    ValueTables tables = new ValueTables();
    Map<Frame, Warp> warps = new HashMap<>();
    try {
      channels.forEach(
          (source, wanted) ->
              readers.put(
                  source,
                  new SourceReader(
                      storage,
                      source,
                      wanted,
                      warps.computeIfAbsent(source.frame(), own -> new Warp(own, reading.frame())),
                      tables,
                      plan)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private Optional<Layer> quality(Observation scene) {
    return Optional.ofNullable(reading.mask() ? scene.layers().get(Observation.QUALITY) : null);
  }

  private SourceReader reader(Layer layer) {
    return requireNonNull(readers.get(layer.source()));
  }

  static double[] blank(Window window, double[] spare) {
    double[] values = spare.length == window.size() ? spare : new double[window.size()];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  /**
   * Returns each layer in the plan's window {@code index}. A pixel is missing if any of its layers
   * is NaN. The arrays are the caller's until the next call.
   */
  public double[][] read(Composite composite, int index) {
    List<Observation> near =
        composite.scenes().stream()
            .filter(scene -> reader(scene.layer(reading.layers().get(0))).touches(index))
            .toList();
    if (near.isEmpty()) {
      Arrays.setAll(last, layer -> blank(plan.get(index), last[layer]));
      return last;
    }
    if (reading.median() && near.size() > 1) {
      return median(near, index);
    }
    double[][] result = read(near.get(0), index, last);

    for (Observation scene : near.subList(1, near.size())) {
      double[][] later = read(scene, index, spares());
      for (int i = 0; i < result[0].length; i++) {
        if (!isValid(result, i)) {
          for (int layer = 0; layer < result.length; layer++) {
            result[layer][i] = later[layer][i];
          }
        }
      }
    }
    return result;
  }

  private double[][] spares() {
    return new double[reading.layers().size()][0];
  }

  /** Reads the flags first: under a cloud or outside the swath, no band has to be decoded. */
  private double[][] read(Observation scene, int index, double[][] values) {
    Layer quality = quality(scene).orElse(null);
    boolean anyGood = true;
    if (quality != null) {
      flags = reader(quality).read(quality, requireNonNull(quality.flags()), index, flags);
      anyGood = hasValue(flags);
    }
    for (int i = 0; i < values.length; i++) {
      Layer layer = scene.layer(reading.layers().get(i));
      values[i] =
          anyGood
              ? reader(layer).read(layer, null, index, values[i])
              : blank(plan.get(index), values[i]);
    }
    if (quality != null && anyGood) {
      multiply(values[0], flags);
    }
    return values;
  }

  private static boolean hasValue(double[] values) {
    for (double value : values) {
      if (!Double.isNaN(value)) {
        return true;
      }
    }
    return false;
  }

  private static void multiply(double[] values, double[] factors) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
  }

  private static boolean isValid(double[][] layers, int pixel) {
    for (double[] layer : layers) {
      if (Double.isNaN(layer[pixel])) {
        return false;
      }
    }
    return true;
  }

  private double[][] median(List<Observation> scenes, int index) {
    double[][][] all =
        scenes.stream().map(scene -> read(scene, index, spares())).toArray(double[][][]::new);
    double[][] result = new double[all[0].length][all[0][0].length];
    double[][] valid = new double[result.length][all.length];
    for (int i = 0; i < result[0].length; i++) {
      int count = 0;
      for (double[][] scene : all) {
        if (isValid(scene, i)) {
          for (int layer = 0; layer < result.length; layer++) {
            valid[layer][count] = scene[layer][i];
          }
          count++;
        }
      }
      for (int layer = 0; layer < result.length; layer++) {
        Arrays.sort(valid[layer], 0, count);
        result[layer][i] =
            count == 0 ? Double.NaN : (valid[layer][(count - 1) / 2] + valid[layer][count / 2]) / 2;
      }
    }
    return result;
  }

  @Override
  public void close() {
    readers.values().forEach(SourceReader::close);
  }
}
