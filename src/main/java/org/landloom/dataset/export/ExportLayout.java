package org.landloom.dataset.export;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** One export format: how a task writes its shard, and what is written beside the shards. */
interface ExportLayout extends Serializable {
  /** One shard being written. Without a commit, no file of it is taken for finished. */
  interface ShardWriter extends AutoCloseable {
    /** Adds a sample, unless the format's own rules leave it out. */
    Optional<Listing> add(Sample sample) throws IOException;

    /** Finishes it, and returns the bytes of its files. */
    long commit() throws IOException;

    @Override
    void close();
  }

  ShardWriter open(String shard);

  /** Returns sentences on what a loader must know of this export. */
  default List<String> notes() {
    return List.of();
  }
}
