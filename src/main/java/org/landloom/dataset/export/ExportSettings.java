package org.landloom.dataset.export;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Settings;

/**
 * What to export, and how. Two exports with the same of these and the same archive are the same.
 *
 * @param where a SQL condition on the view {@code patches}
 * @param raw whether to keep the stored values, offset and all
 * @param perClass the most patches for each main class and split, or 0 for all
 * @param flagAbove the percentage of snow, or of cloud and shadow, above which a patch is flagged
 * @param shardSize about how many patches a WebDataset shard holds
 */
public record ExportSettings(
    ExportFormat format,
    @Nullable String where,
    boolean raw,
    boolean onePerPlace,
    int perClass,
    double flagAbove,
    int shardSize)
    implements Serializable {

  /** Reads and checks the settings. */
  public static ExportSettings from(Settings settings) {
    return new ExportSettings(
        settings.choice("export.format", "--format", ExportFormat.class),
        settings.optionalText("export.where"),
        settings.flag("export.raw"),
        settings.flag("export.one-per-place"),
        settings.integer("export.per-class", 0, Integer.MAX_VALUE),
        settings.number("export.flag-above", 0, 100),
        settings.integer("export.shard-size", 1, 1_000_000));
  }

  /** Says what the exported values mean. */
  public String values() {
    return raw
        ? "Pixel values are as the products store them; an offset, if any, is still in them."
        : "Pixel values are reflectance x 10000 with any offset removed. No-data is 0, and a valid"
            + " pixel is at least 1.";
  }
}
