package org.landloom.acquire.catalog;

import java.io.Serializable;
import java.util.List;
import org.landloom.run.Settings;
import org.landloom.scene.Band;

/**
 * How to draw products.
 *
 * @param bands shown as red, green and blue
 * @param format jpeg, png or cog
 * @param size the longer side in pixels, unless the bands have fewer
 */
public record RgbSettings(List<Band> bands, String format, int size, String out, boolean overwrite)
    implements Serializable {
  private static final int LARGEST = 10_980;

  /** Reads and checks the settings. */
  public static RgbSettings from(Settings settings) {
    String expected = "three spectral bands, such as B11,B08,B04";
    List<Band> bands =
        settings.words("rgb.bands").stream()
            .map(
                name ->
                    Band.named(name)
                        .filter(Band::isSpectral)
                        .orElseThrow(() -> settings.wrong("rgb.bands", expected)))
            .toList();
    if (bands.isEmpty()) {
      bands =
          settings.choice("rgb.colours", List.of("true", "false")).equals("true")
              ? List.of(Band.B04, Band.B03, Band.B02)
              : List.of(Band.B08, Band.B04, Band.B03);
    } else if (bands.size() != 3) {
      throw settings.wrong("rgb.bands", expected);
    }
    return new RgbSettings(
        bands,
        settings.choice("rgb.format", List.of("jpeg", "png", "cog")),
        settings.integer("rgb.size", 16, LARGEST),
        settings.text("rgb.out", "--out"),
        settings.flag("overwrite"));
  }

  String ending() {
    return format.equals("cog") ? ".tif" : format.equals("png") ? ".png" : ".jpg";
  }
}
