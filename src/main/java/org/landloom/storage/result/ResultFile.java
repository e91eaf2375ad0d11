package org.landloom.storage.result;

import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.landloom.run.Journal;
import org.landloom.storage.FileLocation;
import org.landloom.storage.FolderLock;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/**
 * A result that is one file. Its lock and its parts are in a hidden folder beside it, until it is
 * whole.
 */
public final class ResultFile {
  private ResultFile() {}

  /**
   * Lets a job write the file, which it must do in one step, from the parts of any killed run with
   * the same plan.
   */
  public static <R> R run(
      OutputPlace place, Plan plan, Journal journal, Function<WorkFolder, R> job) {
    Storage storage = place.storage();
    Path hidden =
        Storage.child(place.path().getParent(), "." + place.path().getName() + ResultFolder.HIDDEN);
    WorkFolder work = new WorkFolder(storage, new Path(hidden, plan.id()));
    // A run that was killed just after its last step has left both the file and its parts.
    place.permitting(storage.status(work.path()).isPresent()).checkFile();
    try (FolderLock lock = new FolderLock(storage, hidden, journal)) {
      R summary = job.apply(work);
      lock.check();
      journal.afterDelivery(() -> storage.delete(hidden));
      return summary;
    } catch (RuntimeException e) {
      if (FileLocation.tree(storage, hidden).isEmpty()) {
        storage.delete(hidden);
      }
      throw e;
    }
  }
}
