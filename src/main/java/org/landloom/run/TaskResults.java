package org.landloom.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.SparkSession;
import scala.Function1;
import scala.Tuple2;
import scala.collection.JavaConverters;
import scala.runtime.BoxedUnit;

/** Runs a Spark job and hands over each task's result as it arrives, on the calling thread. */
public final class TaskResults {
  private interface Task<T, R> extends Function1<scala.collection.Iterator<T>, R>, Serializable {}

  private TaskResults() {}

  /**
   * Applies {@code task} to every partition, and gives each result to {@code consumer} with the
   * partition's number, exactly once, in the order of finishing. If the job fails, the results so
   * far are consumed before its failure is thrown. If the consumer fails, the job is cancelled.
   */
  public static <T, R> void each(
      JavaRDD<T> rdd, Function<Iterator<T>, R> task, BiConsumer<Integer, R> consumer) {
    each(rdd, IntStream.range(0, rdd.getNumPartitions()), task, consumer);
  }

  /** Does the same for some of the partitions. */
  public static <T, R> void each(
      JavaRDD<T> rdd,
      IntStream numbers,
      Function<Iterator<T>, R> task,
      BiConsumer<Integer, R> consumer) {
    Task<T, Parcel<R>> packing =
        items -> {
          try {
            return new Parcel<>(task.call(JavaConverters.asJavaIterator(items)));
          } catch (Exception e) {
            throw unchecked(e);
          }
        };
    List<Object> partitions = numbers.<Object>mapToObj(number -> number).toList();
    BlockingQueue<Tuple2<Integer, Parcel<R>>> arrivals = new LinkedBlockingQueue<>();
    SimpleFutureAction<BoxedUnit> job =
        rdd.context()
            .submitJob(
                rdd.rdd(),
                packing,
                JavaConverters.asScalaBuffer(partitions),
                (place, result) -> {
                  arrivals.add(new Tuple2<>((Integer) partitions.get((Integer) place), result));
                  return BoxedUnit.UNIT;
                },
                () -> BoxedUnit.UNIT);
    try {
      int left = partitions.size();
      while (left > 0) {
        boolean ended = job.isCompleted();
        Tuple2<Integer, Parcel<R>> arrival = arrivals.poll(100, TimeUnit.MILLISECONDS);
        if (arrival != null) {
          consumer.accept(arrival._1(), arrival._2().open());
          left--;
        } else if (ended) {
          throw unchecked(job.value().get().failed().get());
        }
      }
    } catch (InterruptedException e) {
      throw Pause.interrupted(e);
    } finally {
      if (!job.isCompleted()) {
        job.cancel();
      }
    }
  }

  /** Does some work on each item on the executors, and hands over the results as they arrive. */
  public static <T, R> void map(
      SparkSession spark,
      List<T> items,
      int itemsPerTask,
      Function<T, R> work,
      Consumer<R> consumer) {
    List<Parcel<ArrayList<T>>> parts =
        ListUtils.partition(items, itemsPerTask).stream()
            .map(part -> new Parcel<>(new ArrayList<>(part)))
            .toList();
    if (parts.isEmpty()) {
      return;
    }
    each(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(parts, parts.size()),
        part -> {
          List<R> results = new ArrayList<>();
          for (T item : part.next().open()) {
            results.add(work.call(item));
          }
          return results;
        },
        (partition, results) -> results.forEach(consumer));
  }

  private static RuntimeException unchecked(Throwable failure) {
    Optional<LandloomException> known = Causes.explained(failure);
    if (known.isPresent()) {
      return known.get();
    }
    return failure instanceof RuntimeException plain ? plain : new IllegalStateException(failure);
  }
}
