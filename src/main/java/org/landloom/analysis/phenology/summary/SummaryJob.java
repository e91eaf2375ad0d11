package org.landloom.analysis.phenology.summary;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.mosaic.ResultFolder;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Frame;
import org.landloom.grid.Window;
import org.landloom.page.MapPicture;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/** Summarises a run over its years, or the difference between two runs. */
public final class SummaryJob {
  private static final String OURS =
      Parameter.ALL.stream().map(Parameter::label).collect(Collectors.joining("|", "(", ")"))
          + "(\\.tif|_(mean|sd|trend|histogram|by_year)\\.png)|means\\.csv|histograms\\.csv|"
          + SummaryPage.FILE;

  /** A parameter's mean over all pixels. */
  public record Mean(Parameter parameter, double value) {}

  /** How much was summarised. */
  public record Result(int years, long pixels, List<Mean> means) {}

  private SummaryJob() {}

  /** Runs the job on one run, or on the second of two less the first. */
  public static Result run(
      Supplier<SparkSession> spark,
      Storage storage,
      List<String> runs,
      Settings settings,
      Journal journal) {
    AnalysisSettings own = AnalysisSettings.from(settings);
    OutputPlace out = ResultFolder.place(storage, settings, "analysis.out");
    Subject subject = Subject.of(FinishedRun.open(storage, runs, own, journal), own.parameters());
    Frame frame = subject.run().frame();
    BlockRun blocks = new BlockRun(spark.get(), frame, settings, true, journal);
    List<Window> windows = frame.grid().all().tiles(CogPart.SIDE, CogPart.SIDE);
    Totals totals = new Totals();
    try (ResultFolder folder = new ResultFolder(out, journal)) {
      BlockSummary worker = new BlockSummary(storage, folder.work(), subject);
      Map<Window, BlockSummary.Done> results = new HashMap<>();
      journal.step("summarise", () -> blocks.eachWindow(windows, worker::run, results::put));
      // In one order, so that the sums are the same in every run.
      windows.forEach(window -> totals.add(requireNonNull(results.get(window)).totals()));
      folder.clear(OURS);
      journal.step(
          "write",
          () -> {
            folder.assemble(
                spark.get(),
                results.values().stream().flatMap(done -> done.parts().stream()).toList(),
                name -> subject.layout(),
                file -> SummaryPage.draw(storage, file, subject));
            totals.write(storage, out.path());
            new SummaryPage(storage, out.path(), subject, totals).write();
          });
    }
    MapPicture.warnOfMissingFonts(journal);
    return new Result(
        totals.years().size(),
        totals.of("", subject.parameters().get(0), 0, Statistic.MEAN).pixels(),
        subject.parameters().stream()
            .map(
                parameter ->
                    new Mean(parameter, totals.of("", parameter, 0, Statistic.MEAN).mean()))
            .toList());
  }
}
