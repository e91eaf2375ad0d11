package org.landloom.analysis.phenology.image;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.mosaic.Assembly;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.phenology.Census;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.analysis.phenology.RunSettings;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.storage.result.ResultFolder;
import org.landloom.storage.result.ResultKind;
import org.landloom.storage.result.WorkFolder;

/**
 * Fits a stack tile by tile, and writes a raster for each year and one table. A killed run goes on.
 */
public final class ImageJob {
  private static final ResultKind KIND = RunRecord.kind("phenology-rasters");

  /** How much was read and written. */
  public record Result(int dates, int tiles, int earlierTiles, int rasters, Census census) {}

  private ImageJob() {}

  /** Runs the job. */
  public static Result run(
      Supplier<SparkSession> spark, Storage storage, RunSettings settings, Journal journal) {
    if (settings.phenology().tpa()) {
      throw new BadInputException(
          "--tpa is for series. The seasons of rasters are written as GeoTIFF and Parquet; leave it"
              + " out.");
    }
    OutputPlace out = settings.out().on(storage);
    ResultFolder.check(out, KIND);
    Stack stack = Stack.open(spark, storage, settings, journal);
    BlockRun blocks = new BlockRun(spark.get(), stack.values().frame(), settings.zones(), journal);
    return ResultFolder.run(
        out,
        KIND,
        stack.plan(storage, settings.out(), blocks.editions()),
        journal,
        folder -> fit(spark.get(), folder, blocks, stack, settings, journal));
  }

  private static Result fit(
      SparkSession spark,
      ResultFolder folder,
      BlockRun blocks,
      Stack stack,
      RunSettings settings,
      Journal journal) {
    WorkFolder work = folder.work();
    TileStore store = new TileStore(work.storage(), work.path());
    TileFit worker = new TileFit(stack, store);
    List<TileStore.Receipt> tiles =
        journal.stage(
            "fit",
            () -> blocks.eachWindow(work, stack.tiles(), TileStore.Receipt.class, worker::run));
    SortedMap<RunRecord.Raster, List<TileStore.Chunk>> rasters = new TreeMap<>();
    stack.years().forEach(year -> rasters.put(new RunRecord.Raster(year, 1), new ArrayList<>()));
    Census census = Census.empty();
    for (TileStore.Receipt tile : tiles) {
      census.add(tile.census());
      tile.chunks()
          .forEach(
              chunk ->
                  rasters.computeIfAbsent(chunk.raster(), unused -> new ArrayList<>()).add(chunk));
    }
    Path target =
        folder.claim(
            Stream.concat(
                    rasters.keySet().stream().map(RunRecord.Raster::file),
                    Stream.of(SeasonOutput.TABLE, RunRecord.FILE))
                .toList());
    journal.step(
        "write",
        () ->
            write(
                spark,
                work,
                new SeasonOutput(store, target, stack.values().frame()),
                rasters,
                journal));
    RunRecord.of(settings, stack.quantity(), List.copyOf(rasters.keySet()), census.quietMonth())
        .write(work.storage(), target);
    return new Result(
        stack.values().composites().size(), tiles.size(), blocks.earlier(), rasters.size(), census);
  }

  private static void write(
      SparkSession spark,
      WorkFolder work,
      SeasonOutput output,
      SortedMap<RunRecord.Raster, List<TileStore.Chunk>> rasters,
      Journal journal) {
    List<SeasonOutput.Block> blocks = new ArrayList<>();
    for (Window block : output.frame().grid().all().tiles(CogPart.SIDE, CogPart.SIDE)) {
      rasters.forEach(
          (raster, chunks) ->
              blocks.add(
                  new SeasonOutput.Block(
                      raster,
                      block,
                      chunks.stream().filter(chunk -> chunk.window().overlaps(block)).toList())));
    }
    List<CogPart.Receipt> parts = new ArrayList<>();
    Progress progress = journal.progress(blocks.size(), "parts");
    TaskResults.map(
        spark,
        blocks,
        1,
        output::write,
        part -> {
          parts.add(part);
          progress.advance(1);
        });
    Assembly.run(spark, work, output.out(), parts, name -> output.layout(), file -> {});
  }
}
