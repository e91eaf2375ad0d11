package org.landloom.testing;

import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.sedona.spark.SedonaContext;
import org.apache.spark.sql.SparkSession;
import org.landloom.run.Sedona;
import org.landloom.storage.Storage;

/** The one session of a test JVM, set up as Sedona's users do it: with Kryo. */
public final class TestSpark {
  /** The local file system. */
  public static final Storage STORAGE = new Storage(new Configuration());

  private TestSpark() {}

  public static SparkSession session() {
    return Sedona.enable(
        SedonaContext.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .getOrCreate());
  }

  public static org.apache.hadoop.fs.Path hadoop(Path path) {
    return STORAGE.path(path.toString());
  }
}
