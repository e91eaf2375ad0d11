package org.landloom.analysis.mosaic;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.SparkSession;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.landloom.label.geometry.Cover;
import org.landloom.label.join.Block;
import org.landloom.label.join.BlockJoin;
import org.landloom.label.join.ReferencePieces;
import org.landloom.label.join.Site;
import org.landloom.label.reference.LayerKind;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.run.Progress;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.storage.Storage;

/**
 * Runs one task for each block of a grid. Polygons reach the tasks through the join that labels
 * patches, and pixels never leave them.
 */
public final class BlockRun {
  private static final int MAX_TASKS_PER_BATCH = 20_000;

  /** Some work on one window. */
  public record Task<T>(Window window, T content) implements Serializable {}

  private final SparkSession spark;
  private final Frame frame;
  private final Journal journal;
  private final List<StoredReference> references = new ArrayList<>();
  private final int areaLayer;
  private final int zoneLayer;
  private final long budget;

  /** Opens the area of interest if one is set, and the zones too if they are wanted. */
  public BlockRun(
      SparkSession spark, Frame frame, Settings settings, boolean zones, Journal journal) {
    this.spark = spark;
    this.frame = frame;
    this.journal = journal;
    this.budget = settings.bytes("labels.broadcast-budget");
    this.areaLayer = open(settings, "area", LayerKind.AREA);
    this.zoneLayer = zones ? open(settings, "zones", LayerKind.ZONES) : -1;
  }

  private int open(Settings settings, String section, LayerKind kind) {
    return PolygonChoice.from(settings, section)
        .map(
            choice -> {
              references.add(
                  StoredReference.open(Storage.of(spark), section, kind, choice, section));
              return references.size() - 1;
            })
        .orElse(-1);
  }

  /** Tells whether there are zones. */
  public boolean hasZones() {
    return zoneLayer >= 0;
  }

  /** Returns what identifies the polygons. */
  public List<String> fingerprints() {
    return references.stream().map(reference -> reference.edition().fingerprint()).toList();
  }

  /** The same as {@link #each} for work that needs only its window. */
  public <R> void eachWindow(
      List<Window> windows, Function2<Window, Zoning, R> work, BiConsumer<Window, R> consumer) {
    each(
        windows.stream().map(window -> new Task<>(window, true)).toList(),
        (task, zoning) -> work.call(task.window, zoning),
        (task, result) -> consumer.accept(task.window, result));
  }

  /** Does the work, and hands over each result with its task as it arrives. */
  public <T, R> void each(
      List<Task<T>> tasks, Function2<Task<T>, Zoning, R> work, BiConsumer<Task<T>, R> consumer) {
    if (tasks.isEmpty()) {
      return;
    }
    Progress progress = journal.progress(tasks.size(), "blocks");
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Grid grid = frame.grid();
    int area = areaLayer;
    int zones = zoneLayer;
    if (references.isEmpty()) {
      Parcel<Grid> packed = new Parcel<>(grid);
      TaskResults.each(
          context.parallelize(tasks.stream().map(Parcel::new).toList(), tasks.size()),
          part ->
              work.call(
                  part.next().open(), new Zoning(packed.open(), new Cover(List.of()), -1, -1)),
          (number, result) -> {
            consumer.accept(tasks.get(number), result);
            progress.advance(1);
          });
      return;
    }
    try (ReferencePieces pieces =
        new ReferencePieces(
            spark, references, List.of(new Site(frame.crs(), grid.bounds())), journal)) {
      for (int layer = 0; layer < references.size(); layer++) {
        if (!pieces.touches(layer)) {
          throw new BadInputException(
              "%s has no polygon that overlaps the scenes. Check that it covers them, and that its CRS is %s."
                  .formatted(references.get(layer).shown(), references.get(layer).crs()));
        }
      }
      for (List<Task<T>> batch : pieces.batches(tasks, this::site, budget, MAX_TASKS_PER_BATCH)) {
        List<Block<Task<T>>> blocks =
            batch.stream().map(task -> new Block<>(site(task), task)).toList();
        TaskResults.each(
            BlockJoin.map(
                spark,
                context.parallelize(blocks, blocks.size()),
                pieces,
                batch.stream().map(this::site).toList(),
                (task, cover) -> work.call(task, new Zoning(grid, cover, area, zones))),
            Iterator::next,
            (number, result) -> {
              consumer.accept(batch.get(number), result);
              progress.advance(1);
            });
      }
    }
  }

  private Site site(Task<?> task) {
    return new Site(frame.crs(), frame.grid().part(task.window).bounds());
  }
}
