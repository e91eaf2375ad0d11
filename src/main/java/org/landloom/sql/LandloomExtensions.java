package org.landloom.sql;

import org.apache.sedona.sql.SedonaSqlExtensions;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.landloom.dataset.archive.Archive;
import org.landloom.run.BadInputException;
import org.landloom.run.Sedona;
import org.landloom.storage.Storage;
import scala.collection.Seq;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * Gives a session in any language Sedona's functions and landloom's, from the jar alone:
 *
 * <pre>{@code
 * pyspark --jars landloom.jar --conf spark.sql.extensions=org.landloom.sql.LandloomExtensions
 * }</pre>
 *
 * <p>The table functions {@code landloom_patches(path)}, {@code landloom_pixels(path)}, {@code
 * landloom_products(path)} and {@code landloom_classes(path)} open an archive.
 */
public final class LandloomExtensions extends AbstractFunction1<SparkSessionExtensions, BoxedUnit> {
  /** Called by Spark. */
  public LandloomExtensions() {}

  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    Sedona.silenceTelemetry();
    new SedonaSqlExtensions().apply(extensions);
    // A rule's builder is the only hook that is handed each new session.
    extensions.injectCheckRule(
        session -> {
          register(session);
          return plan -> BoxedUnit.UNIT;
        });
    return BoxedUnit.UNIT;
  }

  /** Adds the same functions to a session that was started without the extension. */
  public static SparkSession register(SparkSession spark) {
    Sedona.enable(spark);
    BandFunctions.register(spark.udf());
    for (String view : Archive.VIEWS) {
      String name = "landloom_" + view;
      spark
          .sessionState()
          .tableFunctionRegistry()
          .registerFunction(
              new FunctionIdentifier(name),
              new ExpressionInfo(LandloomExtensions.class.getName(), name),
              arguments -> open(spark, view, arguments));
    }
    return spark;
  }

  private static LogicalPlan open(SparkSession spark, String view, Seq<Expression> arguments) {
    Object path =
        arguments.size() == 1 && arguments.head().foldable() ? arguments.head().eval(null) : null;
    if (path == null) {
      throw new BadInputException(
          "landloom_" + view + " takes one argument: the archive's path, in quotes.");
    }
    return Archive.open(Storage.of(spark), path.toString())
        .view(spark, view)
        .queryExecution()
        .analyzed();
  }
}
