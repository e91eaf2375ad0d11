package org.landloom.analysis.change;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.mosaic.ResultFolder;
import org.landloom.analysis.mosaic.SceneSet;
import org.landloom.grid.Window;
import org.landloom.page.MapPicture;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.scene.composite.Composite;
import org.landloom.scene.composite.Timeline;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/** Classifies each date, and writes the changes as rasters, tables, maps and a page. */
public final class ChangeJob {
  private static final String OURS =
      "(classes|change)_[\\d_-]+\\.(tif|png|ppm)|transitions(_by_zone)?\\.csv|" + ChangePage.FILE;

  /** How much was read, and the sums over all pairs of dates. */
  public record Result(
      int scenes, int dates, int pairs, double comparedHectares, double changedHectares) {}

  private ChangeJob() {}

  /** Runs the job. */
  public static Result run(
      Supplier<SparkSession> spark, Storage storage, Settings settings, Journal journal) {
    ChangeSettings own = ChangeSettings.from(settings);
    OutputPlace out = ResultFolder.place(storage, settings, "change.out");
    SceneSet scenes = SceneSet.read(spark, storage, settings, own.bands(), journal);
    Timeline timeline = timeline(scenes, own, journal);
    BlockRun blocks = new BlockRun(spark.get(), timeline.frame(), settings, true, journal);
    try (ResultFolder folder = new ResultFolder(out, journal)) {
      BlockChange worker = new BlockChange(storage, folder.work(), own);
      Map<Window, BlockChange.Done> results = new HashMap<>();
      journal.step(
          "classify",
          () ->
              blocks.each(
                  timeline.blocks().stream()
                      .map(block -> new BlockRun.Task<>(block, timeline.within(block)))
                      .toList(),
                  worker::run,
                  (task, done) -> results.put(task.window(), done)));
      Transitions transitions = new Transitions();
      // In one order, so that the sums are the same in every run.
      timeline
          .blocks()
          .forEach(block -> transitions.add(requireNonNull(results.get(block)).transitions()));
      folder.clear(OURS);
      journal.step(
          "write",
          () -> {
            folder.assemble(
                spark.get(),
                results.values().stream().flatMap(done -> done.parts().stream()).toList(),
                name -> BlockChange.layout(timeline.frame(), name),
                file -> ChangePage.draw(storage, file, own.ppm()));
            transitions.write(storage, new Path(out.path(), "transitions.csv"), false);
            if (blocks.hasZones()) {
              transitions.write(storage, new Path(out.path(), "transitions_by_zone.csv"), true);
            }
            new ChangePage(storage, out.path(), timeline, own, transitions).write();
          });
      return result(scenes, timeline, transitions, journal);
    }
  }

  private static Timeline timeline(SceneSet scenes, ChangeSettings settings, Journal journal) {
    if (scenes.has(List.of("nir", "red"))) {
      scenes.scenes().stream()
          .filter(scene -> !scene.layers().keySet().containsAll(settings.bands()))
          .findFirst()
          .ifPresent(
              scene -> {
                throw new BadInputException(
                    scene.shown()
                        + " has no green band, by which water is told. Add it, or do without the"
                        + " class water: --set change.water-above=1.");
              });
    }
    Timeline timeline = scenes.timeline(settings.bands(), true, journal);
    List<Composite> dates = timeline.composites();
    if (dates.size() < 2) {
      throw new BadInputException(
          "All scenes are of "
              + dates.get(0).date()
              + ", and change needs two dates. Add a scene, or shorten --period.");
    }
    for (int position = 1; position < dates.size(); position++) {
      int before = settings.before(position, dates.size());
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
