package org.landloom.cli.command;

import org.landloom.acquire.catalog.RgbSettings;
import org.landloom.acquire.correct.CorrectSettings;
import org.landloom.acquire.download.DownloadSettings;
import org.landloom.acquire.hub.Mirror;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.analysis.change.ChangeSettings;
import org.landloom.analysis.index.IndexSettings;
import org.landloom.analysis.phenology.PhenologySettings;
import org.landloom.analysis.phenology.summary.AnalysisSettings;
import org.landloom.dataset.export.ExportSettings;
import org.landloom.dataset.patch.PatchSettings;
import org.landloom.run.Settings;
import org.landloom.sql.ResultFormat;

/** Refuses a wrong value in any section, so that one config file is sound for every command. */
public final class SettingsCheck {
  private SettingsCheck() {}

  /** Throws for the first wrong value. */
  public static void run(Settings settings) {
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
