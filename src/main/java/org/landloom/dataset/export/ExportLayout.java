package org.landloom.dataset.export;

import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;

/** One export format: how a task writes its shard, and what is written beside the shards. */
interface ExportLayout extends Serializable {
  /** One shard being written. Without a commit, nothing of it remains. */
  interface ShardWriter extends AutoCloseable {
    /** Adds a sample, unless the format's own rules leave it out. */
    Optional<Listing> add(Sample sample) throws IOException;

    void commit() throws IOException;

    @Override
    void close();
  }

  ShardWriter open(String shard);
}
