package org.landloom.run;

import org.apache.spark.Partitioner;

/** Partitions {@code Long} keys by their high bits, which leaves the low ones for sorting. */
public final class KeyPartitioner extends Partitioner {
  private static final long serialVersionUID = 1L;

  private final int partitions;
  private final int lowBits;

  /** Sends a key to the partition {@code (key >> lowBits) mod partitions}. */
  public KeyPartitioner(int partitions, int lowBits) {
    this.partitions = partitions;
    this.lowBits = lowBits;
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object key) {
    return Math.floorMod((Long) key >> lowBits, partitions);
  }
}
