package org.landloom.dataset.export;

import org.apache.hadoop.fs.Path;

/** A format in which each shard is one file. */
interface ShardFileLayout extends FolderLayout {
  /** The usual folder of the shards. */
  String SHARDS = "shards";

  ExportContext context();

  /** Returns the file that a shard becomes. */
  Path file(String shard);

  @Override
  default boolean holds(String shard, Receipt receipt) {
    return context()
        .storage()
        .status(file(shard))
        .filter(file -> file.getLen() == receipt.bytes())
        .isPresent();
  }
}
