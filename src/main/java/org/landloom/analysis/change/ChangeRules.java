package org.landloom.analysis.change;

import java.io.Serializable;
import java.util.List;
import org.landloom.run.Settings;
import org.landloom.run.Text;
import org.landloom.scene.sensor.SpectralIndex;

/**
 * The thresholds of the classes, and what to write.
 *
 * @param consecutive else the first date is compared with the last
 */
public record ChangeRules(
    double waterAbove, double denseFrom, double sparseFrom, boolean consecutive, boolean ppm)
    implements Serializable {
  /** An index that is on a threshold by exact arithmetic stays there, whatever the rounding. */
  private static final double SLACK = 1e-12;

  /** Reads and checks the settings. */
  public static ChangeRules from(Settings settings) {
    double dense = settings.number("change.dense-from", -1, 1);
    double sparse = settings.number("change.sparse-from", -1, 1);
    if (sparse > dense) {
      throw settings.wrong(
          "change.sparse-from", "at most change.dense-from, which is " + Text.number(dense));
    }
    return new ChangeRules(
        settings.number("change.water-above", -1, 1),
        dense,
        sparse,
        settings
            .choice("change.compare", List.of("consecutive", "first-last"))
            .equals("consecutive"),
        settings.flag("change.ppm"));
  }

  List<String> bands() {
    return waterAbove < 1 ? List.of("nir", "red", "green") : List.of("nir", "red");
  }

  /** Returns the class of each pixel, from the reflectances of its {@link #bands}. */
  byte[] classify(double[][] bands) {
    double[] nir = bands[0];
    double[] red = bands[1];
    double[] green = bands.length > 2 ? bands[2] : null;
    byte[] classes = new byte[nir.length];
    for (int i = 0; i < classes.length; i++) {
      if (Double.isNaN(nir[i])) {
        continue;
      }
      double ndvi = SpectralIndex.normalized(nir[i], red[i]);
      // Correction takes water's infrared below zero, and it is water all the same.
      double ndwi =
          green == null ? -1 : SpectralIndex.normalized(Math.max(0, green[i]), Math.max(0, nir[i]));
      int land = 4 - sign(ndvi - (sparseFrom - SLACK)) - sign(ndvi - (denseFrom - SLACK));
      boolean known = red[i] >= SpectralIndex.ZERO && !Double.isNaN(ndvi);
      classes[i] =
          (byte)
              (Double.isNaN(red[i] + ndwi) ? 0 : ndwi > waterAbove + SLACK ? 1 : known ? land : 0);
    }
    return classes;
  }

  /** Returns 1 below zero, else 0. A comparison would be a branch, which noise makes slow. */
  private static int sign(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> 63);
  }

  /** Returns the date that the one at a position is compared with, or -1. */
  int before(int position, int dates) {
    return consecutive ? position - 1 : position == dates - 1 ? 0 : -1;
  }
}
