package org.landloom.storage;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a file is: at a path, or inside the zip or tar at that path.
 *
 * @param entry the name inside the zip or tar, or null for a plain file
 */
public record FileLocation(Path path, @Nullable String entry) implements Serializable {
  /** Returns all files in a folder, zip or tar, at any depth, by their relative names. */
  public static SortedMap<String, FileLocation> tree(Storage storage, Path root) {
    SortedMap<String, FileLocation> files = new TreeMap<>();
    if (storage.existing(root).isDirectory()) {
      collect(storage, root, "", files);
    } else {
      try (ByteSource zip = storage.open(root)) {
        (TarSource.isTar(root) ? TarSource.names(zip) : ZipSource.sizes(zip).keySet())
            .forEach(name -> files.put(name, new FileLocation(root, name)));
      }
    }
    files.keySet().removeIf(name -> name.startsWith("__MACOSX/"));
    return files;
  }

  private static void collect(
      Storage storage, Path folder, String prefix, Map<String, FileLocation> files) {
    for (FileStatus child : storage.list(folder)) {
      String name = prefix + child.getPath().getName();
      if (child.isDirectory()) {
        collect(storage, child.getPath(), name + "/", files);
      } else {
        files.put(name, new FileLocation(child.getPath(), null));
      }
    }
  }

  /** Opens the file. */
  public ByteSource open(Storage storage) {
    ByteSource whole = storage.open(path);
    if (entry == null) {
      return whole;
    }
    return TarSource.isTar(path) ? TarSource.open(whole, entry) : ZipSource.open(whole, entry);
  }

  /** Throws if the file is in a zip and damaged, which reading it in parts cannot tell. */
  public void verify(Storage storage) {
    if (entry != null && !TarSource.isTar(path)) {
      readThrough(storage, chunk -> {});
    }
  }

  /** Returns the last part of the name. */
  public String fileName() {
    return entry == null ? path.getName() : entry.substring(entry.lastIndexOf('/') + 1);
  }

  /** Hands over the whole content, and throws if a zip's CRC shows it to be damaged. */
  public void readThrough(Storage storage, Consumer<ByteBuffer> consumer) {
    try (ByteSource source = open(storage)) {
      source.forEachChunk(consumer);
    }
  }

  /** Copies the file, whole or not at all. */
  public void copy(Storage storage, Path target) {
    try (PendingFile out = storage.create(target)) {
      readThrough(storage, chunk -> out.write(chunk.array(), chunk.arrayOffset(), chunk.limit()));
      out.commit();
    }
  }
}
