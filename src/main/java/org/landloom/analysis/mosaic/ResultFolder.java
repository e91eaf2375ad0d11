package org.landloom.analysis.mosaic;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogPart;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.run.TaskResults;
import org.landloom.storage.FolderLock;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/**
 * The folder of a raster job, locked while the job runs. An earlier result is removed only once the
 * new one has been computed.
 */
public final class ResultFolder implements AutoCloseable {
  private static final String WORK = ".work";

  private record Assembly(CogLayout layout, List<CogPart.Receipt> parts) implements Serializable {}

  /** What to do with a finished raster, in the task that wrote it. */
  public interface Afterwards extends Consumer<Path>, Serializable {}

  private final OutputPlace place;
  private final FolderLock lock;
  private boolean keepsWork;

  /** Takes the folder, or throws if it is in use, or is not empty and may not be overwritten. */
  public ResultFolder(OutputPlace place, Journal journal) {
    place.checkFolder();
    this.place = place;
    this.lock = new FolderLock(place.storage(), place.path(), journal);
  }

  /** Returns the place that a setting names, checked before any work is done. */
  public static OutputPlace place(Storage storage, Settings settings, String key) {
    OutputPlace place =
        new OutputPlace(
            storage, storage.path(settings.text(key, "--out")), settings.flag("overwrite"));
    place.checkFolder();
    return place;
  }

  /** Returns the folder for the tasks' parts. */
  public Path work() {
    return work(place.path());
  }

  /** The same for any result folder. */
  public static Path work(Path folder) {
    return new Path(folder, WORK);
  }

  /** Removes the files of an earlier result, whose names match {@code ours}. */
  public void clear(String ours) {
    lock.check();
    place.clearFolder(ours);
  }

  /** Joins parts to rasters, one task for each. */
  public void assemble(
      SparkSession spark,
      List<CogPart.Receipt> parts,
      Function<String, CogLayout> layouts,
      Afterwards afterwards) {
    SortedMap<String, List<CogPart.Receipt>> files =
        parts.stream()
            .collect(
                Collectors.groupingBy(CogPart.Receipt::name, TreeMap::new, Collectors.toList()));
    Storage storage = place.storage();
    Path folder = place.path();
    TaskResults.map(
        spark,
        files.entrySet().stream()
            .map(file -> new Assembly(layouts.apply(file.getKey()), file.getValue()))
            .toList(),
        1,
        file -> {
          Path target = new Path(folder, file.parts.get(0).name());
          CogPart.assemble(storage, target, file.layout, file.parts);
          afterwards.accept(target);
          return true;
        },
        done -> {});
  }

  /** Says whether the parts outlast a failure, for the next run to go on from. */
  public void keepWork(boolean keep) {
    keepsWork = keep;
  }

  @Override
  public void close() {
    try (lock) {
      if (!keepsWork) {
        place.storage().delete(work());
      }
    }
  }
}
