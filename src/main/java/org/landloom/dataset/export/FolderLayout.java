package org.landloom.dataset.export;

import java.util.List;
import java.util.SortedMap;
import org.apache.hadoop.fs.Path;
import org.landloom.storage.Storage;

/** A format that is written as files in a folder. */
interface FolderLayout extends ExportLayout {
  /** The folder of the shards. */
  String SHARDS = "shards";

  /** Returns the file that a shard becomes. */
  Path file(String shard);

  /** Tells whether a shard that had so many bytes when it was written can still be used. */
  default boolean holds(Storage storage, String shard, long bytes) {
    return storage.status(file(shard)).filter(file -> file.getLen() == bytes).isPresent();
  }

  /**
   * Writes the files beside the shards.
   *
   * @param products for each product in turn, the listings of each of its shards
   */
  void finish(Iterable<SortedMap<String, List<Listing>>> products);
}
