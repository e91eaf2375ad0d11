package org.landloom.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;
import org.landloom.run.Limits;

/**
 * Access to every file system that Hadoop knows, in a form that can be sent to executors.
 *
 * <p>Failures become {@link LandloomException}s that name the path. Local files get no {@code .crc}
 * companions.
 */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Work on a file system. */
  public interface Operation<T> {
    /** Does the work. */
    T on(FileSystem fileSystem) throws IOException;
  }

  // Plain properties reach a task many times faster than a serialized Configuration.
  private final Map<String, String> properties = new HashMap<>();
  private transient volatile @Nullable Configuration configuration;

  /** Creates access with the given Hadoop settings. */
  public Storage(Configuration configuration) {
    configuration.forEach(property -> properties.put(property.getKey(), property.getValue()));
    this.configuration = configuration;
  }

  /** Returns access with a session's Hadoop settings. */
  public static Storage of(SparkSession spark) {
    return new Storage(spark.sparkContext().hadoopConfiguration());
  }

  /** Returns the Hadoop settings. */
  public Configuration configuration() {
    Configuration known = configuration;
    if (known == null) {
      known = new Configuration(false);
      properties.forEach(known::set);
      configuration = known;
    }
    return known;
  }

  /** Returns the absolute form of a path or URI as a user typed it. */
  public Path path(String typed) {
    try {
      // No shell expands the ~ in a config file, or behind --out=.
      Path path =
          typed.startsWith("~/")
              ? local(new File(System.getProperty("user.home"), typed.substring(2)))
              : new Path(typed);
      return path.getFileSystem(configuration()).makeQualified(path);
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "%s is not a usable path: %s".formatted(typed, Causes.reason(e)), e);
    }
  }

  /** Returns the entry {@code name} of a folder, even if the name has a colon. */
  public static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, "./" + name));
  }

  /** Returns the path of a file on this machine. */
  public static Path local(File file) {
    return new Path("file", null, file.getAbsolutePath());
  }

  /** Writes a path for messages: a local one without its scheme. */
  public static String display(Path path) {
    return isLocal(path) ? path.toUri().getPath() : path.toString();
  }

  /** Tells whether an absolute path is on this machine's own file system. */
  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** Tells whether an absolute path is on HDFS, whose renames are atomic. */
  static boolean isHdfs(Path path) {
    return "hdfs".equals(path.toUri().getScheme());
  }

  /** Does some work on a path's file system; a failure reads "cannot {@code verb} path". */
  public <T> T attempt(String verb, Path path, Operation<T> operation) {
    try {
      FileSystem system = path.getFileSystem(configuration());
      return operation.on(system instanceof LocalFileSystem ? LocalDisk.INSTANCE : system);
    } catch (IOException e) {
      throw failure(verb, path, e);
    }
  }

  /** Returns the error "cannot {@code verb} path", with its cause in words. */
  public static LandloomException failure(String verb, Path path, Throwable cause) {
    String message = "cannot %s %s: %s".formatted(verb, display(path), Causes.reason(cause));
    return cause instanceof FileNotFoundException && verb.equals("read")
        ? new BadInputException(message, cause)
        : new LandloomException(message, cause);
  }

  /** Describes a file or folder, if it exists. */
  public Optional<FileStatus> status(Path path) {
    Optional<FileLocation> zipped = ZipPath.locate(this, path);
    if (zipped.isPresent()) {
      return ZipPath.status(this, path, zipped.get());
    }
    return attempt(
        "read",
        path,
        system -> {
          try {
            return Optional.of(system.getFileStatus(path));
          } catch (FileNotFoundException e) {
            return Optional.empty();
          }
        });
  }

  /**
   * Returns where to read a file that is replaced now and then, if it exists: at its own path, or
   * at its spare if a replacement is under way or was killed. See {@link PendingFile}.
   */
  public Optional<Path> fileOrSpare(Path file) {
    // The file once more, since the spare may have become it between the first two looks.
    Stream<Path> places =
        isLocal(file) || isHdfs(file) || file.isRoot()
            ? Stream.of(file)
            : Stream.of(file, PendingFile.spareOf(file), file);
    return places.filter(place -> status(place).isPresent()).findFirst();
  }

  /** Describes a file or folder that the user gave as input. */
  public FileStatus existing(Path path) {
    return status(path)
        .orElseThrow(
            () -> new BadInputException(display(path) + " does not exist. Check the path."));
  }

  /** Lists a folder by name; nothing if it does not exist. */
  public List<FileStatus> list(Path folder) {
    return attempt(
        "list",
        folder,
        system -> {
          try {
            return Stream.of(system.listStatus(folder)).sorted().toList();
          } catch (FileNotFoundException e) {
            return List.of();
          }
        });
  }

  /** Lists what matches a glob, by name. Hadoop's own fails on any name with a colon nearby. */
  public List<FileStatus> glob(Path pattern) {
    if (!pattern.toUri().getPath().matches("(?s).*[*?\\[{].*")) {
      return status(pattern).stream().toList();
    }
    try {
      GlobPattern name = new GlobPattern(pattern.getName());
      Optional<FileStatus> literal = status(pattern.getParent());
      return literal.map(List::of).orElseGet(() -> glob(pattern.getParent())).stream()
          .filter(FileStatus::isDirectory)
          .flatMap(folder -> list(folder.getPath()).stream())
          .filter(entry -> name.matches(entry.getPath().getName()))
          .toList();
    } catch (LandloomException e) {
      throw e;
    } catch (RuntimeException notAPattern) {
      return List.of();
    }
  }

  /** Opens a file for reading at any position. */
  public ByteSource open(Path file) {
    FileStatus status = existing(file);
    if (status.isDirectory()) {
      throw new BadInputException(display(file) + " is a folder, where a file is needed.");
    }
    Path plain = plain(file);
    return attempt(
        "read", plain, system -> new HadoopSource(file, status.getLen(), system.open(plain)));
  }

  /**
   * Returns a file's path as Hadoop can open it: for a {@link ZipPath}, that of an unpacked copy.
   */
  public Path plain(Path file) {
    return ZipPath.locate(this, file).isPresent() ? local(LocalCopies.of(this, file)) : file;
  }

  /** Reads a small file as text, see {@link TextDecoding}. */
  public String readText(Path file) {
    try (ByteSource source = open(file)) {
      Limits.check(source.name(), source.size(), Limits.TEXT_BYTES, "bytes");
      return TextDecoding.decode(source.readAll());
    }
  }

  /** Starts a file that appears, or replaces another, only when it is committed. */
  public PendingFile create(Path file) {
    return create(file, file.getParent());
  }

  /** The same, where a kill leaves its remains in another folder of the same file system. */
  public PendingFile create(Path file, Path aside) {
    return new PendingFile(this, file, aside);
  }

  /** Writes a text file whole or not at all. */
  public void writeText(Path file, String text) {
    write(file, text.getBytes(UTF_8));
  }

  /** Writes a file whole or not at all. */
  public void write(Path file, byte[] bytes) {
    try (PendingFile out = create(file)) {
      out.write(bytes);
      out.commit();
    }
  }

  /** Renames a file or folder to a free name in a folder that exists on the same file system. */
  void rename(Path source, Path target) {
    if (!attempt("write", target, system -> system.rename(source, target))) {
      throw failure(
          "write", target, new IOException("the store refused to rename " + display(source)));
    }
  }

  /** Deletes a file, or a folder with all that it holds, and tells whether it existed. */
  public boolean delete(Path path) {
    return attempt("delete", path, system -> system.delete(path, true));
  }

  /** Renames a file or folder within a file system, in place of any file at the target. */
  public void move(Path source, Path target) {
    attempt(
        "write",
        target,
        system -> {
          system.mkdirs(target.getParent());
          if (isLocal(target)) {
            return Files.move(
                new File(display(source)).toPath(),
                new File(display(target)).toPath(),
                StandardCopyOption.ATOMIC_MOVE);
          } else if (status(target).filter(FileStatus::isFile).isPresent()) {
            system.delete(target, false);
          }
          if (!system.rename(source, target)) {
            throw new IOException("it cannot be renamed from " + source);
          }
          return target;
        });
  }

  /** Returns a path with its symbolic links followed. Only a local disk has any. */
  public Path real(Path path) {
    return isLocal(path)
        ? attempt("read", path, system -> local(new File(display(path)).getCanonicalFile()))
        : path;
  }
}
