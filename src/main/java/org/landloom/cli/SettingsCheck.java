package org.landloom.cli;

import org.landloom.acquire.download.DownloadSettings;
import org.landloom.acquire.hub.Mirror;
import org.landloom.catalog.RgbSettings;
import org.landloom.change.ChangeSettings;
import org.landloom.correct.CorrectSettings;
import org.landloom.export.ExportSettings;
import org.landloom.index.IndexSettings;
import org.landloom.inventory.ProductFilter;
import org.landloom.patch.PatchSettings;
import org.landloom.phenology.PhenologySettings;
import org.landloom.phenology.analysis.AnalysisSettings;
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
    ProductFilter.withoutFiles(settings);
    Mirror.chosen(settings, System::getenv);
    DownloadSettings.from(settings);
    CorrectSettings.from(settings);
    RgbSettings.from(settings);
    IndexSettings.from(settings);
    ChangeSettings.from(settings);
    PhenologySettings.from(settings);
    AnalysisSettings.from(settings);
    settings.duration("watch.interval");
    settings.flag("run.select");
    settings.flag("run.correct");
  }
}
