package org.landloom.dataset.export;

import java.util.List;
import java.util.SortedMap;

/** A format that is written as files in a folder. */
interface FolderLayout extends ExportLayout {
  /** Tells whether a shard that an earlier run wrote is still whole. */
  boolean holds(String shard, Receipt receipt);

  /**
   * Writes the files beside the shards.
   *
   * @param products for each product in turn, the listings of each of its shards
   */
  void finish(Iterable<SortedMap<String, List<Listing>>> products, DataCard card);

  /** Returns what comes before the text of the data card. */
  default String header(DataCard card) {
    return "";
  }
}
