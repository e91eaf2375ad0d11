package org.landloom.run;

import java.io.Serializable;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;

/**
 * Decides, inside a task, whether a failure is the item's own or is Spark's to retry. So a passing
 * fault costs no item, and a lasting one does not end the job.
 *
 * @param attempts how often a task may fail before Spark gives up its job
 */
public record TaskRetries(int attempts) implements Serializable {
  private static final int SPARK_DEFAULT = 4;
  private static final Pattern LOCAL = Pattern.compile("local(?:\\[[^,]*(?:,\\s*(\\d+))?])?");

  /** Returns the limit that a session's scheduler keeps. */
  public static TaskRetries of(SparkSession spark) {
    return of(spark.sparkContext().getConf());
  }

  static TaskRetries of(SparkConf conf) {
    // A local master ignores the setting, and retries only as local[threads,attempts].
    Matcher local = LOCAL.matcher(conf.get("spark.master"));
    return new TaskRetries(
        local.matches()
            ? Integer.parseInt(Objects.requireNonNullElse(local.group(1), "1"))
            : conf.getInt("spark.task.maxFailures", SPARK_DEFAULT));
  }

  /**
   * Returns an item's failure if its input is bad, or if this is the task's last attempt. Otherwise
   * throws {@code thrown}, so that Spark runs the task again.
   */
  public Failure failureOrRetry(String item, RuntimeException thrown) {
    TaskContext task = TaskContext.get();
    // Speculative attempts are numbered too, so the number is never below that of the failures.
    boolean last = task == null || task.attemptNumber() + 1 >= attempts;
    if (last || Causes.explained(thrown).filter(BadInputException.class::isInstance).isPresent()) {
      return Failure.of(item, thrown);
    }
    throw thrown;
  }
}
