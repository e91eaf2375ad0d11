package org.landloom.run;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import scala.collection.JavaConverters;

/**
 * Feeds a {@link Progress} from inside long tasks. Spark adds to an accumulator only when a task
 * ends, but each executor's heartbeat carries the values of its running tasks.
 */
public final class LiveCount extends SparkListener implements AutoCloseable {
  private final SparkContext spark;
  private final Progress progress;
  private final LongAccumulator counter;
  private final Map<Long, Long> running = new HashMap<>();
  private final Set<Long> ended = new HashSet<>();

  /** Starts listening. */
  public LiveCount(SparkSession spark, Progress progress) {
    this.spark = spark.sparkContext();
    this.progress = progress;
    this.counter = this.spark.longAccumulator("progress");
    this.spark.addSparkListener(this);
  }

  /** Returns what tasks add their finished items to. */
  public LongAccumulator counter() {
    return counter;
  }

  @Override
  public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate heartbeat) {
    JavaConverters.seqAsJavaList(heartbeat.accumUpdates())
        .forEach(
            task -> {
              for (AccumulableInfo value : JavaConverters.seqAsJavaList(task._4())) {
                if (value.id() == counter.id() && !ended.contains((Long) task._1())) {
                  running.put((Long) task._1(), (Long) value.update().get());
                }
              }
            });
    report();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd task) {
    ended.add(task.taskInfo().taskId());
    running.remove(task.taskInfo().taskId());
    report();
  }

  private void report() {
    progress.reach(counter.sum() + running.values().stream().mapToLong(Long::longValue).sum());
  }

  @Override
  public void close() {
    spark.removeSparkListener(this);
  }
}
