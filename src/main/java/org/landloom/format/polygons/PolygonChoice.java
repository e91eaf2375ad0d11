package org.landloom.format.polygons;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Settings;

/**
 * A user's choice of polygons: the file, and whatever they say instead of having it detected.
 *
 * @param crs replaces the CRS that the file declares
 */
public record PolygonChoice(
    String path, @Nullable String layer, @Nullable String field, @Nullable String crs)
    implements Serializable {
  /**
   * The same as {@link #from} for a layer that has to be given, by a flag named like its section.
   */
  public static PolygonChoice required(Settings settings, String section) {
    String path = settings.text(section + ".path", "--" + section);
    return from(settings, section).orElse(new PolygonChoice(path, null, null, null));
  }

  /** Reads the {@code path}, {@code layer}, {@code field} and {@code crs} of a settings section. */
  public static Optional<PolygonChoice> from(Settings settings, String section) {
    return Optional.ofNullable(settings.optionalText(section + ".path"))
        .map(
            path ->
                new PolygonChoice(
                    path,
                    settings.optionalText(section + ".layer"),
                    section.equals("area") ? null : settings.optionalText(section + ".field"),
                    settings.optionalText(section + ".crs")));
  }
}
