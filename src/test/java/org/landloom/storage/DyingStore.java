package org.landloom.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.landloom.run.LandloomException;
import org.landloom.testing.Texts;

/**
 * The local disk under the scheme {@code dying:}, behaving like Azure's or Google's store: a rename
 * never replaces a file. After so many changes every further one fails, as if the process were
 * gone.
 */
public final class DyingStore extends RawLocalFileSystem {
  private static final AtomicInteger STEPS = new AtomicInteger(Integer.MAX_VALUE);

  private static volatile Predicate<Path> fatal = target -> false;

  /** Returns access that knows the scheme. */
  public static Storage storage() {
    Configuration settings = new Configuration();
    settings.set("fs.dying.impl", DyingStore.class.getName());
    return new Storage(settings);
  }

  /** Does some work with only so many changes allowed, and tells whether it came to its end. */
  public static boolean survives(int steps, Runnable work) {
    STEPS.set(steps);
    try {
      work.run();
      return true;
    } catch (LandloomException e) {
      if (STEPS.get() >= 0) {
        throw e;
      }
      return false;
    } finally {
      STEPS.set(Integer.MAX_VALUE);
    }
  }

  /** Does some work, which dies just before it has written a file of this name so many times. */
  public static <T> T killedAt(String name, int times, Supplier<T> work) {
    AtomicInteger left = new AtomicInteger(times);
    fatal = target -> target.getName().equals(name) && left.decrementAndGet() == 0;
    try {
      return work.get();
    } finally {
      fatal = target -> false;
      STEPS.set(Integer.MAX_VALUE);
    }
  }

  /** Removes the locks below a folder. They name this process, so a run would wait for them. */
  public static void bury(java.nio.file.Path folder) {
    Texts.tree(folder).values().stream()
        .filter(file -> file.getParent().endsWith(".locks"))
        .forEach(file -> file.toFile().delete());
  }

  private static void step() throws IOException {
    if (STEPS.decrementAndGet() < 0) {
      throw new IOException("killed");
    }
  }

  @Override
  public URI getUri() {
    return URI.create("dying:///");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  protected OutputStream createOutputStreamWithMode(
      Path file, boolean append, FsPermission permission) throws IOException {
    step();
    return super.createOutputStreamWithMode(file, append, permission);
  }

  @Override
  public boolean rename(Path source, Path target) throws IOException {
    if (PendingFile.isRemnant(source) && fatal.test(target)) {
      STEPS.set(0);
    }
    step();
    return !pathToFile(target).exists() && pathToFile(source).renameTo(pathToFile(target));
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    step();
    return super.delete(path, recursive);
  }
}
