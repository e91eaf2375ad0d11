package org.landloom.scene.composite;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.landloom.grid.TileValues;
import org.landloom.grid.Window;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneReader;
import org.landloom.storage.Storage;

/**
 * Reads composites onto a planned series of windows: scaled, masked and combined. Each block of a
 * file is decoded once if the windows are read in order.
 */
public final class Sampler implements AutoCloseable {
  private final Reading reading;
  private final List<Window> plan;
  private final SceneReader reader;

  /** Used again for each window, since fresh arrays of this size cost more than the arithmetic. */
  private final double[][] last;

  private double[] flags = new double[0];

  /** Opens those files of some composites that the windows touch. */
  public Sampler(Storage storage, Reading reading, List<Composite> composites, List<Window> plan) {
    this.reading = reading;
    this.plan = plan;
    this.last = spares();
    this.reader =
        SceneReader.ofValues(
            storage,
            composites.stream()
                .flatMap(composite -> composite.scenes().stream())
                .flatMap(
                    scene ->
                        Stream.concat(
                            reading.bands().stream().map(scene::band), quality(scene).stream()))
                .toList(),
            plan.stream().map(reading.frame()::part).toList());
  }

  private Optional<Band> quality(Scene scene) {
    return scene.quality().filter(band -> reading.mask());
  }

  /**
   * Returns each band in the plan's window {@code index}. A pixel is missing if any of its bands is
   * NaN. The arrays are the caller's until the next call.
   */
  public double[][] read(Composite composite, int index) {
    List<Scene> near =
        composite.scenes().stream()
            .filter(scene -> reader.touches(scene.band(reading.bands().get(0)), index))
            .toList();
    if (near.isEmpty()) {
      Arrays.setAll(last, band -> TileValues.blank(plan.get(index).size(), last[band]));
      return last;
    }
    if (reading.median() && near.size() > 1) {
      return median(near, index);
    }
    double[][] result = read(near.get(0), index, last);

    for (Scene scene : near.subList(1, near.size())) {
      double[][] later = read(scene, index, spares());
      for (int i = 0; i < result[0].length; i++) {
        if (!isValid(result, i)) {
          for (int band = 0; band < result.length; band++) {
            result[band][i] = later[band][i];
          }
        }
      }
    }
    return result;
  }

  private double[][] spares() {
    return new double[reading.bands().size()][0];
  }

  /** Reads the flags first: under a cloud or outside the swath, no band has to be decoded. */
  private double[][] read(Scene scene, int index, double[][] values) {
    Band quality = quality(scene).orElse(null);
    boolean anyGood = true;
    if (quality != null) {
      flags = reader.mask(quality, index, flags);
      anyGood = hasValue(flags);
    }
    for (int i = 0; i < values.length; i++) {
      Band band = scene.band(reading.bands().get(i));
      values[i] =
          anyGood
              ? reader.values(band, index, values[i])
              : TileValues.blank(plan.get(index).size(), values[i]);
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

  private static boolean isValid(double[][] bands, int pixel) {
    for (double[] band : bands) {
      if (Double.isNaN(band[pixel])) {
        return false;
      }
    }
    return true;
  }

  private double[][] median(List<Scene> scenes, int index) {
    double[][][] all =
        scenes.stream().map(scene -> read(scene, index, spares())).toArray(double[][][]::new);
    double[][] result = new double[all[0].length][all[0][0].length];
    double[][] valid = new double[result.length][all.length];
    for (int i = 0; i < result[0].length; i++) {
      int count = 0;
      for (double[][] scene : all) {
        if (isValid(scene, i)) {
          for (int band = 0; band < result.length; band++) {
            valid[band][count] = scene[band][i];
          }
          count++;
        }
      }
      for (int band = 0; band < result.length; band++) {
        Arrays.sort(valid[band], 0, count);
        result[band][i] =
            count == 0 ? Double.NaN : (valid[band][(count - 1) / 2] + valid[band][count / 2]) / 2;
      }
    }
    return result;
  }

  @Override
  public void close() {
    reader.close();
  }
}
