package org.landloom.analysis.change;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.mosaic.Assembly;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.mosaic.SceneSet;
import org.landloom.format.tiff.CogPart;
import org.landloom.page.MapPicture;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.scene.ProductName;
import org.landloom.scene.composite.Composite;
import org.landloom.scene.composite.Timeline;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;
import org.landloom.storage.result.WorkFolder;

/** Classifies each date, and writes the changes as rasters, tables, maps and a page. */
public final class ChangeJob {
  private static final String TABLE = "transitions.csv";
  private static final String ZONE_TABLE = "transitions_by_zone.csv";
  private static final ResultKind KIND =
      ResultKind.of(
          "change",
          ChangePage.FILE,
          "(classes|change)_[\\d_-]+\\.(tif|png|ppm)|transitions(_by_zone)?\\.csv|"
              + ChangePage.FILE);

  /** How much was read, and the sums over all pairs of dates. */
  public record Result(
      int scenes, int dates, int pairs, double comparedHectares, double changedHectares) {}

  private ChangeJob() {}

  /** Runs the job. */
  public static Result run(
      Supplier<SparkSession> spark, Storage storage, ChangeSettings settings, Journal journal) {
    ChangeRules rules = settings.rules();
    OutputPlace out = settings.out().on(storage);
    ResultFolder.check(out, KIND);
    SceneSet scenes =
        SceneSet.read(spark, storage, settings.scenes(), rules.bands(), journal).withoutSnow();
    Timeline timeline = timeline(scenes, rules, journal);
    BlockRun blocks = new BlockRun(spark.get(), timeline.frame(), settings.zones(), journal);
    Plan plan =
        settings
            .out()
            .plan(
                storage,
                timeline.files(),
                rules,
                timeline,
                timeline.frame().grid(),
                blocks.editions());
    return ResultFolder.run(
        out,
        KIND,
        plan,
        journal,
        folder ->
            result(
                scenes,
                timeline,
                write(spark.get(), folder, blocks, timeline, rules, journal),
                journal));
  }

  private static Transitions write(
      SparkSession spark,
      ResultFolder folder,
      BlockRun blocks,
      Timeline timeline,
      ChangeRules rules,
      Journal journal) {
    WorkFolder work = folder.work();
    Storage storage = work.storage();
    BlockChange worker = new BlockChange(storage, work.path(), rules);
    List<BlockRun.Task<Timeline>> tasks =
        timeline.blocks().stream()
            .map(block -> new BlockRun.Task<>(block, "", timeline.within(block)))
            .toList();
    List<BlockChange.Done> results =
        journal.stage(
            "classify", () -> blocks.each(work, tasks, BlockChange.Done.class, worker::run));
    Transitions transitions = new Transitions();
    results.forEach(done -> transitions.add(done.transitions()));
    transitions.include(blocks.zoneNames());
    List<CogPart.Receipt> parts = results.stream().flatMap(done -> done.parts().stream()).toList();
    List<String> endings = rules.ppm() ? List.of(".tif", ".png", ".ppm") : List.of(".tif", ".png");
    Path target =
        folder.claim(
            Stream.concat(
                    Assembly.names(parts).stream()
                        .flatMap(
                            name -> endings.stream().map(ending -> ProductName.of(name) + ending)),
                    blocks.hasZones()
                        ? Stream.of(TABLE, ZONE_TABLE, ChangePage.FILE)
                        : Stream.of(TABLE, ChangePage.FILE))
                .toList());
    journal.step(
        "write",
        () -> {
          Assembly.run(
              spark,
              work,
              target,
              parts,
              name -> BlockChange.layout(timeline.frame(), name),
              file -> ChangePage.draw(storage, file, rules.ppm()));
          transitions.write(storage, new Path(target, TABLE), false);
          if (blocks.hasZones()) {
            transitions.write(storage, new Path(target, ZONE_TABLE), true);
          }
          new ChangePage(storage, target, timeline, rules, transitions).write();
        });
    return transitions;
  }

  private static Timeline timeline(SceneSet scenes, ChangeRules rules, Journal journal) {
    if (scenes.has(List.of("nir", "red"))) {
      scenes.scenes().stream()
          .filter(scene -> !scene.has(rules.bands()))
          .findFirst()
          .ifPresent(
              scene -> {
                throw new BadInputException(
                    scene.shown()
                        + " has no green band, by which water is told. Add it, or do without the"
                        + " class water: --set change.water-above=1.");
              });
    }
    Timeline timeline = scenes.timeline(rules.bands(), true, journal);
    List<Composite> dates = timeline.composites();
    if (dates.size() < 2) {
      throw new BadInputException(
          "All scenes are of "
              + dates.get(0).date()
              + ", and change needs two dates. Add a scene, or shorten --period.");
    }
    for (int position = 1; position < dates.size(); position++) {
      int before = rules.before(position, dates.size());
      if (before >= 0) {
        timeline
            .gapBetween(dates.get(before), dates.get(position))
            .ifPresent(
                gap -> {
                  throw new BadInputException(
                      gap
                          + ", so they cannot be compared. Give scenes of one place, or join"
                          + " neighbours with --period.");
                });
      }
    }
    return timeline;
  }

  private static Result result(
      SceneSet scenes, Timeline timeline, Transitions transitions, Journal journal) {
    double compared = 0;
    double changed = 0;
    for (Transitions.Key pair : transitions.keys(false)) {
      double both = transitions.of(pair).hectares(code -> true);
      if (both == 0) {
        journal.warn("no pixel is valid on both " + pair.from() + " and " + pair.to());
      }
      compared += both;
      changed += transitions.of(pair).hectares(code -> code % 11 != 0);
    }
    MapPicture.warnOfMissingFonts(journal);
    return new Result(
        scenes.scenes().size(),
        timeline.composites().size(),
        transitions.keys(false).size(),
        compared,
        changed);
  }
}
