package org.landloom.cli.command;

import java.util.List;
import java.util.function.Consumer;
import org.landloom.acquire.catalog.RgbSettings;
import org.landloom.acquire.correct.CorrectSettings;
import org.landloom.acquire.download.DownloadSettings;
import org.landloom.acquire.hub.Mirror;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.analysis.change.ChangeSettings;
import org.landloom.analysis.index.IndexSettings;
import org.landloom.analysis.phenology.RunSettings;
import org.landloom.analysis.phenology.summary.PlotSettings;
import org.landloom.analysis.phenology.summary.SummarySettings;
import org.landloom.analysis.phenology.summary.ValidationSettings;
import org.landloom.dataset.export.ExportSettings;
import org.landloom.dataset.patch.PatchSettings;
import org.landloom.label.files.LabelFileSettings;
import org.landloom.label.reference.PreparationSettings;
import org.landloom.run.Settings;
import org.landloom.sql.ResultFormat;

/** Refuses a wrong value in any section, so that one config file is sound for every command. */
public final class SettingsCheck {
  /** What reads the settings of each job. {@code ArchitectureTest} holds that none is left out. */
  private static final List<Consumer<Settings>> READERS =
      List.of(
          PatchSettings::from,
          LabelFileSettings::from,
          PreparationSettings::from,
          ResultFormat::from,
          ExportSettings::from,
          ProductFilter::withoutFiles,
          DownloadSettings::from,
          CorrectSettings::from,
          RgbSettings::from,
          IndexSettings::from,
          ChangeSettings::from,
          RunSettings::from,
          SummarySettings::from,
          ValidationSettings::from,
          PlotSettings::from);

  private SettingsCheck() {}

  /** Throws for the first wrong value. */
  public static void run(Settings settings) {
    READERS.forEach(reader -> reader.accept(settings.forCheck()));
    Mirror.chosen(settings, System::getenv);
    settings.duration("watch.interval");
    settings.flag("run.select");
    settings.flag("run.correct");
  }
}
