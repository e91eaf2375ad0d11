package org.landloom.acquire.download;

import org.jspecify.annotations.Nullable;
import org.landloom.run.Settings;

/**
 * How to download.
 *
 * @param staging a local folder for unfinished files, if not the default
 * @param connections over all mirrors
 * @param attempts for each product on each mirror
 * @param order whether to ask for offline products to be restored
 */
public record DownloadSettings(
    String out, @Nullable String staging, int connections, int attempts, boolean order) {
  /** Reads and checks the settings. */
  public static DownloadSettings from(Settings settings) {
    return new DownloadSettings(
        settings.text("download.out", "--out"),
        settings.optionalText("download.staging"),
        settings.integer("download.connections", 1, 256),
        settings.integer("download.attempts", 1, 100),
        settings.flag("download.order"));
  }
}
