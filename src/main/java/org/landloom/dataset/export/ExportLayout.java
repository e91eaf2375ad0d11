package org.landloom.dataset.export;

import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import org.landloom.scene.Band;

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

  /** Tells whether the format needs a column of {@code pixels}. By default those of BigEarthNet. */
  default boolean needs(Band band) {
    return band == Band.SCL || (band.isSpectral() && band != Band.B10);
  }

  /** Tells whether shards hold a random sample of one split, rather than a strip of one product. */
  default boolean shuffles() {
    return false;
  }

  ShardWriter open(String shard);
}
