package org.landloom.storage;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.MultipartUploader;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Journal;
import org.landloom.run.LandloomException;
import org.landloom.run.Pause;
import org.landloom.run.Text;

/**
 * Keeps a second run out of a folder, on any file system, and outlives no crash.
 *
 * <p>A run writes a file of its own into {@code .locks/} and holds the lock if it then finds no
 * other, which needs neither an exclusive create nor a rename. It rewrites the file as a heartbeat.
 * A rival's file is removed at once if its process on this machine is gone, and otherwise when it
 * has been still for a while. A run that was only paused learns of that from {@link #check}.
 * Whoever takes over also aborts the uploads that the dead run left unfinished.
 */
public final class FolderLock implements AutoCloseable {
  private static final Duration HEARTBEAT = Duration.ofSeconds(2);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  record Holder(String host, long pid, long beat) {}

  private final Storage storage;
  private final Path folder;
  private final Path file;
  private final Journal journal;
  private final String host = hostName();
  private final ScheduledExecutorService heart;
  private final Future<?> beating;
  private long beat;
  private boolean closed;

  /** Takes the lock, or throws {@link BadInputException} if another run is at work. */
  public FolderLock(Storage storage, Path folder, Journal journal) {
    this(storage, folder, journal, PATIENCE);
  }

  FolderLock(Storage storage, Path folder, Journal journal, Duration patience) {
    this.storage = storage;
    this.folder = folder;
    this.journal = journal;
    this.file = new Path(folder, ".locks/" + UUID.randomUUID() + ".json");
    boolean tookOver = false;
    while (true) {
      for (Path rival : rivals()) {
        tookOver |= outlast(rival, patience);
      }
      write();
      if (rivals().isEmpty()) {
        break;
      }
      // Two runs started together. Both step back, and the quicker one wins.
      storage.delete(file);
      Pause.of(Duration.ofMillis(ThreadLocalRandom.current().nextInt(50, 500)));
    }
    this.heart =
        Executors.newSingleThreadScheduledExecutor(
            new BasicThreadFactory.Builder().namingPattern("landloom-lock").daemon(true).build());
    this.beating =
        heart.scheduleWithFixedDelay(
            this::beat, HEARTBEAT.toMillis(), HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS);
    if (tookOver) {
      abortUploads(folder);
    }
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (IOException e) {
      return UUID.randomUUID().toString();
    }
  }

  private List<Path> rivals() {
    return storage.list(file.getParent()).stream()
        .map(entry -> PendingFile.targetOf(entry.getPath()))
        .filter(path -> path.getName().endsWith(".json") && !path.getName().equals(file.getName()))
        .distinct()
        .toList();
  }

  private Optional<Holder> holder(Path lock) {
    try {
      return storage
          .fileOrSpare(lock)
          .map(found -> Json.parse(Storage.display(found), storage.readText(found), Holder.class));
    } catch (LandloomException goneOrBeingReplaced) {
      return Optional.empty();
    }
  }

  /**
   * Returns when a rival's lock is gone, and tells whether it had to be removed. Throws if the
   * rival shows a sign of life.
   */
  private boolean outlast(Path rival, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    Holder first = null;
    while (storage.fileOrSpare(rival).isPresent() && System.nanoTime() < deadline) {
      Holder now = holder(rival).orElse(null);
      if (now != null && host.equals(now.host()) && ProcessHandle.of(now.pid()).isEmpty()) {
        break;
      } else if (now != null && first == null) {
        first = now;
        journal.note(
            "waiting to see if process " + now.pid() + " on " + now.host() + " still runs");
      } else if (now != null && !now.equals(first)) {
        throw new BadInputException(
            "%s is being written by process %s on %s. Wait for it to end, or choose another --out."
                .formatted(Storage.display(folder), now.pid(), now.host()));
      }
      Pause.of(Duration.ofMillis(200));
    }
    return remove(rival);
  }

  private boolean remove(Path lock) {
    boolean spare = storage.delete(PendingFile.spareOf(lock));
    return storage.delete(lock) || spare;
  }

  private void write() {
    storage.writeText(file, Json.line(new Holder(host, ProcessHandle.current().pid(), beat++)));
  }

  private synchronized void beat() {
    try {
      if (!closed && storage.fileOrSpare(file).isPresent()) {
        write();
      }
    } catch (LandloomException e) {
      // The next beat may get through. If none does, check() reports the loss.
    }
  }

  /**
   * Aborts the unfinished multipart uploads at any depth under the locked folder, or under one of
   * its folders, in which nothing may be being written. S3 bills for them and lists them nowhere
   * among the files. If the store refuses, that is only a warning.
   */
  public void abortUploads(Path under) {
    try {
      int aborted =
          storage.attempt(
              "abort the unfinished uploads under", under, system -> abort(system, under));
      if (aborted > 0) {
        journal.note("aborted " + Text.count(aborted, "unfinished upload") + " under " + under);
      }
    } catch (RuntimeException e) {
      journal.warn(
          ("cannot abort the unfinished uploads under %s (%s). If there are any, they are billed."
                  + " Give the bucket a lifecycle rule with AbortIncompleteMultipartUpload.")
              .formatted(under, Causes.reason(e)));
    }
  }

  private static int abort(FileSystem system, Path under) throws IOException {
    if (!system.hasPathCapability(under, CommonPathCapabilities.FS_MULTIPART_UPLOADER)) {
      return 0;
    }
    try (MultipartUploader uploader = system.createMultipartUploader(under).build()) {
      return uploader.abortUploadsUnderPath(under).join();
    }
  }

  /** Tells whether a folder is the locked one, under whatever name, link or mount. */
  public boolean holds(Path other) {
    return storage.fileOrSpare(new Path(other, ".locks/" + file.getName())).isPresent();
  }

  /** Throws if another run has taken the lock. Call it before every commit. */
  public synchronized void check() {
    if (storage.fileOrSpare(file).isEmpty()) {
      throw new LandloomException(
          "another run took over "
              + Storage.display(folder)
              + " while this one stood still. Let it finish.");
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    beating.cancel(false);
    heart.shutdown();
    remove(file);
    for (FileStatus left : storage.list(file.getParent())) {
      // A rival's file is pending for a moment only; an older one is from a run that was killed.
      if (PendingFile.isRemnant(left.getPath())
          && left.getModificationTime() < System.currentTimeMillis() - PATIENCE.toMillis()) {
        storage.delete(left.getPath());
      }
    }
  }
}
