package org.landloom.scene.input;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Settings;
import org.landloom.scene.Band;
import org.landloom.scene.sensor.Scaling;

/**
 * The user's --scale, --offset and --no-data. Each that is given replaces only its own part of what
 * a file says of its reflectances and indices.
 *
 * @param noData NaN if no value stands for missing pixels
 */
public record ValueOverride(
    @Nullable Double scale, @Nullable Double offset, @Nullable Double noData)
    implements Serializable {
  /** None is given. */
  public static final ValueOverride NONE = new ValueOverride(null, null, null);

  /** Reads a setting for {@code noData}: a number, "none", or empty for the file's own. */
  public static @Nullable Double noData(Settings settings, String key) {
    String text = settings.optionalText(key);
    if (text == null) {
      return null;
    }
    double value = NumberUtils.toDouble(text, Double.NaN);
    if (Double.isNaN(value) && !text.matches("(?i)none|nan")) {
      throw settings.wrong(key, "a number, or none");
    }
    return value;
  }

  /** Returns a scaling with the given parts replaced. */
  public Scaling over(Scaling own) {
    return new Scaling(
        requireNonNullElse(scale, own.scale()), requireNonNullElse(offset, own.offset()));
  }

  Band over(Band band) {
    if (!band.type().isMeasure()) {
      return band;
    }
    Band scaled =
        scale == null && offset == null
            ? band
            : band.scaled(over(band.scaling()), Band.Origin.USER);
    return noData == null ? scaled : scaled.missingOnlyAt(noData);
  }
}
