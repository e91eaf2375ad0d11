package org.landloom.storage;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;

/**
 * A file being written, which no reader sees before {@link #commit}. Closing it without a commit
 * leaves the target as it was.
 *
 * <p>On a disk or HDFS it is written under a hidden name and then renamed over the target. On S3 it
 * is uploaded straight to the target, where an object appears only when it is complete.
 *
 * <p>Other stores cannot rename over a file. There the new content first becomes the target's
 * <i>spare</i>, then the target is deleted, and then the spare is renamed. So a kill leaves at
 * least one of the two, which {@link Storage#fileOrSpare} finds, and the next write removes the
 * spare.
 */
public final class PendingFile extends OutputStream {
  private static final String PREFIX = ".pending-";
  private static final String SPARE = ".spare-";

  private final Storage storage;
  private final Path target;
  private final Path written;
  private final FSDataOutputStream out;
  private long size;
  private boolean committed;

  PendingFile(Storage storage, Path target, Path aside) {
    this.storage = storage;
    this.target = target;
    boolean uploads =
        storage.attempt(
            "write",
            target,
            system -> system.hasPathCapability(target, CommonPathCapabilities.ABORTABLE_STREAM));
    Path path = uploads ? target : new Path(aside, PREFIX + UUID.randomUUID());
    this.written = path;
    this.out = storage.attempt("write", target, system -> system.create(path, true, 1 << 16));
  }

  /** Tells whether a file is the remains of a write that was killed. */
  public static boolean isRemnant(Path file) {
    return file.getName().startsWith(PREFIX);
  }

  /** Returns where a file's new content waits while the old is deleted. */
  static Path spareOf(Path file) {
    return Storage.child(file.getParent(), SPARE + file.getName());
  }

  /** Returns the file that a spare stands for, and any other file as it is. */
  static Path targetOf(Path file) {
    String name = file.getName();
    return name.startsWith(SPARE) && !name.equals(SPARE)
        ? Storage.child(file.getParent(), name.substring(SPARE.length()))
        : file;
  }

  /**
   * Removes the remains of killed writes from a folder in which nothing is being written. A spare
   * whose target is missing takes its place.
   */
  public static void removeRemnants(Storage storage, Path folder) {
    for (FileStatus entry : storage.list(folder)) {
      Path file = entry.getPath();
      Path target = targetOf(file);
      boolean spare = !target.equals(file);
      if (spare && storage.status(target).isEmpty()) {
        storage.rename(file, target);
      } else if (spare || isRemnant(file)) {
        storage.delete(file);
      }
    }
  }

  /** Returns the number of bytes written so far. */
  public long size() {
    return size;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      out.write(bytes, offset, length);
    } catch (IOException | FSError e) {
      throw Storage.failure("write", target, e);
    }
    size += length;
  }

  /** Makes the file visible under its name, replacing any file there. */
  public void commit() {
    try {
      out.close();
    } catch (IOException | FSError e) {
      throw Storage.failure("write", target, e);
    }
    if (!written.equals(target)) {
      storage.attempt("write", target, this::rename);
    }
    committed = true;
  }

  private Path rename(FileSystem system) throws IOException {
    if (Storage.isLocal(target)) {
      // Hadoop's local rename would move the file into a folder of that name.
      Files.move(
          new File(Storage.display(written)).toPath(),
          new File(Storage.display(target)).toPath(),
          StandardCopyOption.ATOMIC_MOVE);
    } else if (!Storage.isHdfs(target)) {
      replaceThroughSpare(system);
    } else if (!system.rename(written, target)) {
      FileContext.getFileContext(target.toUri(), storage.configuration())
          .rename(written, target, Options.Rename.OVERWRITE);
    }
    return target;
  }

  private void replaceThroughSpare(FileSystem system) throws IOException {
    Path spare = spareOf(target);
    boolean renamed;
    try {
      renamed = system.rename(written, target);
    } catch (FileAlreadyExistsException e) {
      renamed = false;
    }
    if (!renamed && !system.exists(target)) {
      throw new IOException("the store refused to rename " + written.getName());
    }
    // Only now that the target is known to exist can an earlier spare be done without.
    system.delete(spare, false);
    if (!renamed) {
      storage.rename(written, spare);
      system.delete(target, false);
      storage.rename(spare, target);
    }
  }

  @Override
  public void close() {
    if (committed) {
      return;
    }
    if (written.equals(target)) {
      out.abort();
      return;
    }
    try {
      out.close();
    } catch (IOException | FSError e) {
      // The failure that stopped the commit is the one to report; this content is unwanted.
    } finally {
      storage.delete(written);
    }
  }
}
