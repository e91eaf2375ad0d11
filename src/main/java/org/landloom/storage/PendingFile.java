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
 */
public final class PendingFile extends OutputStream {
  private static final String PREFIX = ".pending-";

  private final Storage storage;
  private final Path target;
  private final Path written;
  private final FSDataOutputStream out;
  private long size;
  private boolean committed;

  PendingFile(Storage storage, Path target) {
    this.storage = storage;
    this.target = target;
    boolean uploads =
        storage.attempt(
            "write",
            target,
            system -> system.hasPathCapability(target, CommonPathCapabilities.ABORTABLE_STREAM));
    Path path = uploads ? target : new Path(target.getParent(), PREFIX + UUID.randomUUID());
    this.written = path;
    this.out = storage.attempt("write", target, system -> system.create(path, true, 1 << 16));
  }

  /** Tells whether a file is the remains of a write that was killed. */
  public static boolean isRemnant(Path file) {
    return file.getName().startsWith(PREFIX);
  }

  /** Removes the remains of killed writes from a folder in which nothing is being written. */
  public static void removeRemnants(Storage storage, Path folder) {
    storage.list(folder).stream()
        .map(FileStatus::getPath)
        .filter(PendingFile::isRemnant)
        .forEach(storage::delete);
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

  /** Makes the file visible under its name, replacing any file there in one step. */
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
    } else if (!system.rename(written, target)) {
      FileContext.getFileContext(target.toUri(), storage.configuration())
          .rename(written, target, Options.Rename.OVERWRITE);
    }
    return target;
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
