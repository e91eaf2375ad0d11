package org.landloom.analysis.mosaic;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.landloom.label.geometry.Cover;
import org.landloom.label.join.Block;
import org.landloom.label.join.BlockJoin;
import org.landloom.label.join.ReferencePieces;
import org.landloom.label.join.Site;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.Edition;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.run.Text;
import org.landloom.storage.Storage;
import org.landloom.storage.result.WorkFolder;

/**
 * Runs one task for each block of a grid that a killed run has not finished. Polygons reach the
 * tasks through the join that labels patches, and pixels never leave them.
 */
public final class BlockRun {
  private static final int MAX_TASKS_PER_BATCH = 20_000;

  /** Reading all of a larger layer, such as CORINE, would take longer than the job. */
  private static final long MAX_LISTED_BYTES = 256_000_000;

  /**
   * Some work on one window.
   *
   * @param tag tells apart several tasks on the same window
   */
  public record Task<T>(Window window, String tag, T content) implements Serializable {
    String name() {
      return window.column() + "-" + window.row() + tag;
    }
  }

  /** What a task returns, and what is kept of it as JSON. */
  public interface Done extends Serializable {
    /** Returns the files that the task wrote into the work folder. */
    List<String> files();
  }

  private final SparkSession spark;
  private final Frame frame;
  private final Journal journal;
  private final List<StoredReference> references = new ArrayList<>();
  private final int areaLayer;
  private final int zoneLayer;
  private final long budget;
  private int earlier;

  /** Opens the area of interest and the zones, where they are set. */
  public BlockRun(SparkSession spark, Frame frame, ZoneSettings settings, Journal journal) {
    this.spark = spark;
    this.frame = frame;
    this.journal = journal;
    this.budget = settings.broadcastBudget();
    this.areaLayer = open(settings.area(), LabelLayer.AREA);
    this.zoneLayer = open(settings.zones(), LabelLayer.ZONES);
  }

  private int open(@Nullable PolygonChoice choice, LabelLayer layer) {
    if (choice == null) {
      return -1;
    }
    references.add(StoredReference.open(Storage.of(spark), layer, choice, layer.name()));
    return references.size() - 1;
  }

  /** Tells whether there are zones. */
  public boolean hasZones() {
    return zoneLayer >= 0;
  }

  /**
   * Returns the names of all zones, also of those that lie elsewhere; none for a very large layer.
   */
  public Set<String> zoneNames() {
    if (zoneLayer < 0) {
      return Set.of();
    }
    StoredReference zones = references.get(zoneLayer);
    Storage storage = Storage.of(spark);
    long bytes = zones.files().stream().mapToLong(file -> storage.existing(file).getLen()).sum();
    return bytes > MAX_LISTED_BYTES ? Set.of() : zones.values(Integer.MAX_VALUE);
  }

  /** Returns what identifies the polygons. */
  public List<Edition> editions() {
    return references.stream().map(StoredReference::edition).toList();
  }

  /** Returns how many tasks an earlier run had finished. */
  public int earlier() {
    return earlier;
  }

  /** The same as {@link #each} for work that needs only its window. */
  public <R extends Done> List<R> eachWindow(
      WorkFolder folder, List<Window> windows, Class<R> type, Function2<Window, Zoning, R> work) {
    return each(
        folder,
        windows.stream().map(window -> new Task<>(window, "", true)).toList(),
        type,
        (task, zoning) -> work.call(task.window, zoning));
  }

  /**
   * Does the work, and returns the results in the order of the tasks, so that sums are the same in
   * every run.
   */
  public <T, R extends Done> List<R> each(
      WorkFolder folder, List<Task<T>> tasks, Class<R> type, Function2<Task<T>, Zoning, R> work) {
    Map<String, R> results = folder.receipts(type);
    List<Task<T>> left = tasks.stream().filter(task -> !results.containsKey(task.name())).toList();
    earlier = tasks.size() - left.size();
    if (earlier > 0) {
      journal.note(
          Text.count(earlier, "block")
              + " of "
              + Text.count(tasks.size())
              + " from an earlier run");
    }
    if (!left.isEmpty()) {
      Progress progress = journal.progress(left.size(), "blocks");
      run(
          left,
          (task, zoning) -> {
            R done = work.call(task, zoning);
            folder.save(task.name(), done, done.files());
            return done;
          },
          (Task<T> task, R done) -> {
            results.put(task.name(), done);
            progress.advance(1);
          });
    }
    return tasks.stream().map(task -> requireNonNull(results.get(task.name()))).toList();
  }

  private <T, R> void run(
      List<Task<T>> tasks, Function2<Task<T>, Zoning, R> work, BiConsumer<Task<T>, R> consumer) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Grid grid = frame.grid();
    int area = areaLayer;
    int zones = zoneLayer;
    if (references.isEmpty()) {
      TaskResults.each(
          context.parallelize(tasks.stream().map(Parcel::new).toList(), tasks.size()),
          part -> work.call(part.next().open(), new Zoning(grid, new Cover(List.of()), -1, -1)),
          (number, result) -> consumer.accept(tasks.get(number), result));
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
            (number, result) -> consumer.accept(batch.get(number), result));
      }
    }
  }

  private Site site(Task<?> task) {
    return new Site(frame.crs(), frame.grid().part(task.window).bounds());
  }
}
