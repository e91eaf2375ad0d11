package org.landloom.acquire.catalog;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.landloom.run.Settings;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;

/**
 * How to draw products.
 *
 * @param bands shown as red, green and blue
 * @param byColour true if the user named no bands, and these are common names
 * @param format jpeg, png or cog
 * @param size the longer side in pixels, unless the bands have fewer
 */
public record RgbSettings(
    List<String> bands, boolean byColour, String format, int size, String out, boolean overwrite)
    implements Serializable {
  private static final int LARGEST = 10_980;

  /** Reads and checks the settings. */
  public static RgbSettings from(Settings settings) {
    String expected = "three spectral bands, such as B11,B08,B04";
    List<String> bands =
        settings.words("rgb.bands").stream()
            .map(
                name ->
                    BandNames.typed(name)
                        .filter(SensorBand::isSpectral)
                        .orElseThrow(() -> settings.wrong("rgb.bands", expected))
                        .name())
            .toList();
    boolean byColour = bands.isEmpty();
    if (byColour) {
      bands =
          settings.choice("rgb.colours", List.of("true", "false")).equals("true")
              ? List.of("red", "green", "blue")
              : List.of("nir", "red", "green");
    } else if (bands.size() != 3) {
      throw settings.wrong("rgb.bands", expected);
    }
    return new RgbSettings(
        bands,
        byColour,
        settings.choice("rgb.format", List.of("jpeg", "png", "cog")),
        settings.integer("rgb.size", 16, LARGEST),
        settings.text("rgb.out", "--out"),
        settings.flag("overwrite"));
  }

  /**
   * Returns the bands as a picture's name has them: by Sentinel-2's numbers, unless it is of
   * another sensor.
   */
  String label(String product) {
    return bands.stream()
        .map(
            band ->
                byColour && !Sensor.ofFile(product).isKnown()
                    ? BandNames.of(Sensor.SENTINEL_2, band).orElseThrow().name()
                    : band)
        .collect(Collectors.joining("-"));
  }

  String ending() {
    return format.equals("cog") ? ".tif" : format.equals("png") ? ".png" : ".jpg";
  }
}
