package org.landloom.analysis.phenology.image;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.mosaic.ResultFolder;
import org.landloom.analysis.phenology.Census;
import org.landloom.analysis.phenology.PhenologySettings;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * Fits a stack tile by tile, and writes a raster for each year and one table. A killed run goes on.
 */
public final class ImageJob {
  /** How much was read and written. */
  public record Result(int dates, int tiles, int earlierTiles, int rasters, Census census) {}

  private ImageJob() {}

  /** Runs the job. */
  public static Result run(
      Supplier<SparkSession> spark, Storage storage, Settings settings, Journal journal) {
    if (PhenologySettings.from(settings).tpa()) {
      throw new BadInputException(
          "--tpa is for series. The seasons of rasters are written as GeoTIFF and Parquet; leave it"
              + " out.");
    }
    Path out = storage.path(settings.text("phenology.out", "--out"));
    if (storage.status(out).filter(FileStatus::isDirectory).isEmpty()
        || storage.status(ResultFolder.work(out)).isEmpty()) {
      ResultFolder.place(storage, settings, "phenology.out");
    }
    Stack stack = Stack.open(spark, storage, settings, journal);
    BlockRun blocks = new BlockRun(spark.get(), stack.values().frame(), settings, false, journal);
    TileStore store =
        new TileStore(
            storage,
            new Path(ResultFolder.work(out), stack.fingerprint(storage, blocks.fingerprints())));
    boolean resumed = storage.status(store.folder()).isPresent();
    try (ResultFolder folder =
        new ResultFolder(
            new OutputPlace(storage, out, resumed || settings.flag("overwrite")), journal)) {
      folder.keepWork(true);
      Map<Window, TileStore.Receipt> receipts = store.receipts();
      int earlier = receipts.size();
      TileFit worker = new TileFit(stack, store);
      journal.step(
          "fit",
          () ->
              blocks.eachWindow(
                  stack.tiles().stream().filter(tile -> !receipts.containsKey(tile)).toList(),
                  worker::run,
                  receipts::put));

      SortedMap<RunRecord.Raster, List<TileStore.Chunk>> rasters = new TreeMap<>();
      stack.years().forEach(year -> rasters.put(new RunRecord.Raster(year, 1), new ArrayList<>()));
      receipts.values().stream()
          .flatMap(receipt -> receipt.chunks().stream())
          .forEach(
              chunk ->
                  rasters.computeIfAbsent(chunk.raster(), unused -> new ArrayList<>()).add(chunk));
      folder.clear(RunRecord.OURS);
      journal.step(
          "write",
          () ->
              write(
                  spark.get(),
                  folder,
                  new SeasonOutput(store, out, stack.values().frame()),
                  rasters,
                  journal));
      Census census = Census.empty();
      receipts.values().forEach(receipt -> census.add(receipt.census()));
      RunRecord.of(settings, stack.quantity(), List.copyOf(rasters.keySet()), census.quietMonth())
          .write(storage, out);
      folder.keepWork(false);

      return new Result(
          stack.values().composites().size(), receipts.size(), earlier, rasters.size(), census);
    }
  }

  private static void write(
      SparkSession spark,
      ResultFolder folder,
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
    PendingFile.removeRemnants(output.store().storage(), output.table());
    folder.assemble(spark, parts, name -> output.layout(), file -> {});
  }
}
