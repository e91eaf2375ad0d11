package org.landloom.analysis.index;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.mosaic.Assembly;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.mosaic.SceneSet;
import org.landloom.analysis.mosaic.Zoning;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.Journal;
import org.landloom.scene.composite.Composite;
import org.landloom.scene.composite.Reading;
import org.landloom.scene.composite.Sampler;
import org.landloom.scene.composite.Timeline;
import org.landloom.scene.sensor.SpectralIndex;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Plan;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;
import org.landloom.storage.result.WorkFolder;

/**
 * Writes one Cloud-Optimized GeoTIFF of an index for each date. A task is one block of one date.
 */
public final class IndexJob {
  /** How much was read and written. */
  public record Result(int scenes, int files, long valid, long masked) {}

  private record Done(CogPart.Receipt part, long valid) implements BlockRun.Done {
    @Override
    public List<String> files() {
      return List.of(part.file());
    }
  }

  private record Worker(Storage storage, Path work, Reading reading, SpectralIndex index)
      implements Serializable {
    CogLayout layout() {
      return CogLayout.ofMeasures(
          reading.frame().grid(), reading.frame().crs(), List.of(index.label()));
    }

    Done run(BlockRun.Task<Composite> task, Zoning zoning) {
      List<Window> tiles = task.window().tiles(CogLayout.TILE, CogLayout.TILE);
      long valid = 0;
      try (Sampler sampler = new Sampler(storage, reading, List.of(task.content()), tiles);
          CogPart part =
              new CogPart(
                  storage,
                  work,
                  index.label() + "_" + task.content().date() + ".tif",
                  layout(),
                  task.window())) {
        for (int i = 0; i < tiles.size(); i++) {
          double[][] layers = sampler.read(task.content(), i);
          double[] exact = layers.length == 1 ? layers[0] : index.inPlace(layers);
          zoning.outside(tiles.get(i)).stream().forEach(pixel -> exact[pixel] = Double.NaN);
          float[] values = new float[exact.length];
          valid += narrow(exact, values);
          part.add(tiles.get(i), Tiles.of(values, tiles.get(i).width(), tiles.get(i).height()));
        }
        return new Done(part.commit(), valid);
      }
    }

    private static int narrow(double[] from, float[] to) {
      int valid = 0;
      for (int i = 0; i < to.length; i++) {
        boolean missing = Double.isNaN(from[i]);
        to[i] = missing ? Float.NaN : (float) from[i];
        valid += missing ? 0 : 1;
      }
      return valid;
    }
  }

  private IndexJob() {}

  /** Runs the job. */
  public static Result run(
      Supplier<SparkSession> spark, Storage storage, IndexSettings settings, Journal journal) {
    SpectralIndex index = settings.index();
    OutputPlace out = settings.out().on(storage);
    // Several indices may share a folder.
    ResultKind kind = ResultKind.of("index-" + index.label(), "", "");
    ResultFolder.check(out, kind);
    SceneSet scenes = SceneSet.read(spark, storage, settings.scenes(), index.bands(), journal);
    List<String> bands = scenes.bandsOf(index);
    Timeline timeline = scenes.timeline(bands, bands.size() == 2, journal);
    List<Composite> dates = timeline.composites();
    IntStream.range(1, dates.size())
        .mapToObj(i -> timeline.gapBetween(dates.get(i - 1), dates.get(i)))
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(gap -> journal.warn(gap + "; all files get one grid that holds both"));
    BlockRun blocks = new BlockRun(spark.get(), timeline.frame(), settings.zones(), journal);
    Plan plan =
        settings
            .out()
            .plan(storage, timeline.files(), timeline, timeline.frame().grid(), blocks.editions());
    Result result =
        ResultFolder.run(
            out,
            kind,
            plan,
            journal,
            folder -> {
              long valid = write(spark.get(), folder, blocks, timeline, index, journal);
              Grid grid = timeline.frame().grid();
              return new Result(
                  scenes.scenes().size(),
                  dates.size(),
                  valid,
                  (long) dates.size() * grid.columns() * grid.rows() - valid);
            });
    if (result.valid == 0) {
      journal.warn("every pixel is missing or masked");
    }
    return result;
  }

  /** Returns the number of pixels with a value. */
  private static long write(
      SparkSession spark,
      ResultFolder folder,
      BlockRun blocks,
      Timeline timeline,
      SpectralIndex index,
      Journal journal) {
    WorkFolder work = folder.work();
    Worker worker = new Worker(work.storage(), work.path(), timeline.reading(), index);
    List<BlockRun.Task<Composite>> tasks =
        timeline.blocks().stream()
            .flatMap(
                block ->
                    timeline.within(block).composites().stream()
                        .map(date -> new BlockRun.Task<>(block, "-" + date.date(), date)))
            .toList();
    List<Done> results =
        journal.stage("compute " + index, () -> blocks.each(work, tasks, Done.class, worker::run));
    List<CogPart.Receipt> parts = results.stream().map(Done::part).toList();
    journal.step(
        "write",
        () ->
            Assembly.run(
                spark,
                work,
                folder.claim(Assembly.names(parts)),
                parts,
                name -> worker.layout(),
                file -> {}));
    return results.stream().mapToLong(Done::valid).sum();
  }
}
