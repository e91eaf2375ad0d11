package org.landloom.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaskRetriesTest {
  /** As in the table of master URLs in Spark's guide to submitting applications. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "local||1",
        "local[*]|7|1",
        "local[2, 3]|7|3",
        "local[*,2]||2",
        "yarn||4",
        "local-cluster[2,1,1024]|7|7"
      })
  void attemptsAreThoseOfTheMaster(String master, String maxFailures, int attempts) {
    SparkConf conf = new SparkConf(false).setMaster(master);
    if (maxFailures != null) {
      conf.set("spark.task.maxFailures", maxFailures);
    }
    assertThat(TaskRetries.of(conf).attempts()).isEqualTo(attempts);
  }
}
