package org.landloom.analysis.phenology.summary;

import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.mosaic.Assembly;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Window;
import org.landloom.page.MapPicture;
import org.landloom.run.Journal;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;
import org.landloom.storage.result.WorkFolder;

/** Summarises a run over its years, or the difference between two runs. */
public final class SummaryJob {
  private static final List<String> ENDINGS =
      List.of(".tif", "_mean.png", "_sd.png", "_trend.png", "_histogram.png", "_by_year.png");
  private static final List<String> TABLES =
      List.of("means.csv", "histograms.csv", SummaryPage.FILE);
  private static final ResultKind KIND =
      ResultKind.of(
          "summary",
          SummaryPage.FILE,
          names(Parameter.ALL).stream().map(Pattern::quote).collect(Collectors.joining("|")));

  /** A parameter's mean over all pixels. */
  public record Mean(Parameter parameter, double value) {}

  /** How much was summarised. */
  public record Result(int years, long pixels, List<Mean> means) {}

  private SummaryJob() {}

  private static List<String> names(List<Parameter> parameters) {
    return Stream.concat(
            parameters.stream()
                .flatMap(parameter -> ENDINGS.stream().map(ending -> parameter.label() + ending)),
            TABLES.stream())
        .toList();
  }

  /** Runs the job on one run, or on the second of two less the first. */
  public static Result run(
      Supplier<SparkSession> spark,
      Storage storage,
      List<String> folders,
      SummarySettings settings,
      Journal journal) {
    OutputPlace out = settings.out().on(storage);
    ResultFolder.check(out, KIND);
    List<FinishedRun> runs = FinishedRun.open(storage, folders, settings.analysis(), journal);
    Subject subject = Subject.of(runs, settings.analysis().parameters());
    BlockRun blocks = new BlockRun(spark.get(), subject.run().frame(), settings.zones(), journal);
    Plan plan =
        settings
            .out()
            .plan(
                storage,
                runs.stream().flatMap(run -> run.files().stream()).toList(),
                subject,
                blocks.editions());
    return ResultFolder.run(
        out, KIND, plan, journal, folder -> write(spark.get(), folder, blocks, subject, journal));
  }

  private static Result write(
      SparkSession spark, ResultFolder folder, BlockRun blocks, Subject subject, Journal journal) {
    WorkFolder work = folder.work();
    Storage storage = work.storage();
    List<Window> windows = subject.run().frame().grid().all().tiles(CogPart.SIDE, CogPart.SIDE);
    BlockSummary worker = new BlockSummary(storage, work.path(), subject);
    List<BlockSummary.Done> results =
        journal.stage(
            "summarise",
            () -> blocks.eachWindow(work, windows, BlockSummary.Done.class, worker::run));
    Totals totals = new Totals();
    results.forEach(done -> totals.add(done.totals()));
    totals.include(blocks.zoneNames());
    Path target = folder.claim(names(subject.parameters()));
    journal.step(
        "write",
        () -> {
          Assembly.run(
              spark,
              work,
              target,
              results.stream().flatMap(done -> done.parts().stream()).toList(),
              name -> subject.layout(),
              file -> SummaryPage.draw(storage, file, subject));
          totals.write(storage, target);
          new SummaryPage(storage, target, subject, totals).write();
        });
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
