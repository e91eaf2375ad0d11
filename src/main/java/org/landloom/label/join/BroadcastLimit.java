package org.landloom.label.join;

import org.apache.spark.sql.SparkSession;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;

/**
 * The most that one broadcast can hold, whatever the budget. Sedona builds its index in one task
 * and returns it as that task's result, which is one array and counts against Spark's limit on
 * results.
 *
 * @param maxResultSize Spark's limit; 0 for none
 */
record BroadcastLimit(long maxResultSize) {
  private static final String SETTING = "spark.driver.maxResultSize";
  private static final String SPARK_DEFAULT = "1g";
  private static final long ARRAY_BYTES = Integer.MAX_VALUE - 15L;

  /** Reads the limit, which a running session no longer takes from its SQL settings. */
  static BroadcastLimit of(SparkSession spark) {
    return new BroadcastLimit(
        spark.sparkContext().getConf().getSizeAsBytes(SETTING, SPARK_DEFAULT));
  }

  private long bytes() {
    return maxResultSize > 0 ? Math.min(maxResultSize, ARRAY_BYTES) : ARRAY_BYTES;
  }

  /** Returns how far to fill a batch. Half, since its serialized size is only estimated. */
  long batchBytes() {
    return bytes() / 2;
  }

  /** Throws if the polygons under one site, which cannot be divided, are too many bytes. */
  void check(Site site, long needed) {
    if (needed <= bytes()) {
      return;
    }
    String what =
        "the polygons around %s, %s in %s take about %s, and must be broadcast together"
            .formatted(
                Text.significant(site.bounds().centre().x),
                Text.significant(site.bounds().centre().y),
                site.crs(),
                Text.bytes(needed));
    throw new BadInputException(
        needed > ARRAY_BYTES
            ? "%s. No broadcast holds over 2 GB, whatever %s is. Simplify the polygons, or use fewer layers at a time."
                .formatted(what, SETTING)
            : "%s. That is over %s, which is %s. Start Spark with a higher one, or with 0 for no limit."
                .formatted(what, SETTING, Text.bytes(maxResultSize)));
  }
}
