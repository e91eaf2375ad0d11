package org.landloom.acquire.correct;

import java.io.Serializable;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.LandloomException;
import org.landloom.run.TaskRetries;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.Provenance;
import org.landloom.storage.FileNames;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.ScratchFolder;
import org.landloom.storage.Storage;

/**
 * The correction of one product, in two halves. Any attempt of a task may {@link #make} it, in a
 * hidden folder of that attempt's own. Only the driver may {@link #publish} it: Sen2Cor names its
 * result by the clock, so two attempts that published would give two products.
 */
record Correction(Storage storage, Path out, CorrectSettings settings, TaskRetries retries)
    implements Serializable {
  private static final String STAGING = ".correcting";
  private static final String LOG = "log";

  /**
   * What one attempt left in its folder, beside Sen2Cor's log.
   *
   * @param product null if there is a failure
   */
  record Attempt(String source, Path folder, @Nullable Path product, @Nullable Failure failure)
      implements Serializable {}

  /** Corrects a product. Throws what another attempt might not meet, see {@link TaskRetries}. */
  Attempt make(Path path, ProductSummary source) {
    Path folder = new Path(out, STAGING + "/" + UUID.randomUUID());
    try (ScratchFolder scratch = new ScratchFolder(settings.work())) {
      storage.attempt("write", folder, system -> system.mkdirs(folder));
      Path made =
          settings.method().equals(CorrectSettings.DOS1)
              ? DarkObjectSubtraction.correct(storage, path, source, settings.darkShare(), scratch)
              : new Sen2Cor(storage, settings, scratch)
                  .correct(path, source, new Path(folder, LOG), log(source.name()));
      Path staged = Storage.child(folder, made.getName());
      PendingFolder.move(storage, made, staged);
      return new Attempt(source.name(), folder, staged, null);
    } catch (RuntimeException e) {
      return new Attempt(source.name(), folder, null, retries.failureOrRetry(source.name(), e));
    }
  }

  private Path log(String source) {
    return new Path(out, "logs/" + FileNames.safe(source) + ".log");
  }

  /** Gives an attempt's log and product their names, and returns the product's, if it made one. */
  Optional<Path> publish(Attempt attempt) {
    Path log = new Path(attempt.folder(), LOG);
    if (storage.status(log).isPresent()) {
      PendingFolder.copy(storage, log, log(attempt.source()));
    }
    Path staged = attempt.product();
    if (staged == null) {
      return Optional.empty();
    }
    Path target = Storage.child(out, staged.getName());
    if (!PendingFolder.isWhole(storage, target)) {
      PendingFolder.rename(storage, staged, target);
    } else if (!Provenance.read(storage, target)
        .map(Provenance::source)
        .equals(Optional.of(attempt.source()))) {
      throw new BadInputException(
          Storage.display(target)
              + " exists, and was not made from it. Move that away, or choose another --out.");
    }
    return Optional.of(target);
  }

  /** Removes what all attempts left, of this run or a killed one. A failure is only a warning. */
  void clear(Journal journal) {
    try {
      storage.delete(new Path(out, STAGING));
    } catch (LandloomException e) {
      // An attempt that lost the race may still be writing.
      journal.warn(e.getMessage() + ". Remove it, or leave it to the next run.");
    }
  }
}
