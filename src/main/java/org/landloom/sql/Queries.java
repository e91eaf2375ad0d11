package org.landloom.sql;

import java.io.PrintStream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Archive;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;

/**
 * Runs a user's SQL and prints its results.
 *
 * @param classes the archive's view of that name, if there is an archive
 */
public record Queries(
    SparkSession spark, @Nullable FallbackView classes, ResultFormat format, PrintStream out) {
  /**
   * Returns a session of its own with all functions, and with an archive's views if one is named.
   */
  public static Queries on(
      SparkSession spark, @Nullable Archive archive, ResultFormat format, PrintStream out) {
    SparkSession session = LandloomExtensions.register(spark.newSession());
    session.conf().set("spark.sql.datetime.java8API.enabled", true);
    if (archive == null) {
      return new Queries(session, null, format, out);
    }
    archive.register(session);
    return new Queries(session, new FallbackView(session, "classes"), format, out);
  }

  /** Runs one statement. A wrong one is a {@link BadInputException} with Spark's explanation. */
  public void run(String statement) {
    try {
      Dataset<Row> result = classes == null ? spark.sql(statement) : classes.sql(statement);
      if (result.columns().length > 0) {
        format.print(result, out);
      }
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw Causes.explained(e).orElseGet(() -> explained(e));
    }
  }

  private static LandloomException explained(Exception failure) {
    if (failure instanceof AnalysisException wrong) {
      // Behind the message stands the whole plan, which helps nobody who mistyped a name.
      return new BadInputException(wrong.getSimpleMessage().strip(), wrong);
    }
    String reason = Causes.reason(failure);
    return new LandloomException(
        failure instanceof SparkThrowable ? "the query failed: " + reason : reason, failure);
  }
}
