package org.landloom.dataset.archive;

import java.io.Serializable;
import java.util.List;
import org.landloom.grid.Crs;
import org.landloom.run.Settings;

/**
 * What the user says of where patches lie.
 *
 * @param grid {@link #PRODUCT}, {@link #UTM}, or empty for the first wherever a scene allows it
 * @param crs an EPSG code; 0 for the scene's own, or its UTM zone
 * @param resolution metres a pixel in every band; 0 for each band's own
 */
public record Placement(String grid, int crs, double resolution) implements Serializable {
  /** From the scene's upper left corner on. */
  public static final String PRODUCT = "product";

  /** With corners at multiples of the stride. */
  public static final String UTM = "utm";

  /** Nothing is said. */
  public static final Placement OWN = new Placement("", 0, 0);

  private static final int MAX_CELLS = 4096;

  /** Reads and checks the settings. */
  public static Placement from(Settings settings) {
    String grid =
        settings.optionalText("patches.grid") == null
            ? ""
            : settings.choice("patches.grid", List.of(PRODUCT, UTM));
    String named = settings.optionalText("patches.crs");
    Crs crs = named == null ? null : Crs.parse(named).simplified();
    if (crs != null && (crs.epsg().isEmpty() || crs.isGeographic() || crs.metresPerUnit() != 1)) {
      throw settings.wrong("patches.crs", "a CRS in metres with an EPSG code, such as EPSG:3035");
    }
    double resolution = settings.number("patches.resolution", 0, 100_000);
    double cells = settings.number("patches.size", 0, Double.MAX_VALUE) / resolution;
    if (resolution > 0
        && (cells > MAX_CELLS || Math.abs(cells - Math.rint(cells)) > 1e-9 * cells)) {
      throw settings.wrong(
          "patches.resolution",
          "in metres, and divide patches.size into at most 4,096 whole pixels");
    }
    return new Placement(grid, crs == null ? 0 : crs.epsg().orElseThrow(), resolution);
  }
}
