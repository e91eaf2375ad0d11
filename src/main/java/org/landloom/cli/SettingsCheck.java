package org.landloom.cli;

import org.landloom.export.ExportSettings;
import org.landloom.patch.PatchSettings;
import org.landloom.run.Settings;
import org.landloom.sql.ResultFormat;

/** Refuses a wrong value in any section, so that one config file is sound for every command. */
final class SettingsCheck {
  private SettingsCheck() {}

  static void run(Settings settings) {
    settings.flag("overwrite");
    PatchSettings.recipe(settings);
    ResultFormat.from(settings);
    ExportSettings.from(settings);
  }
}
