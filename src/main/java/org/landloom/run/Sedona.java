package org.landloom.run;

import java.util.ArrayList;
import java.util.List;
import org.apache.sedona.spark.SedonaContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.sedona_sql.UDT.UdtRegistratorWrapper;
import org.apache.spark.sql.sedona_sql.strategy.join.JoinQueryDetector;
import scala.collection.JavaConverters;

/** The place where Sedona is switched on. */
public final class Sedona {
  private Sedona() {}

  /** Adds Sedona's types, functions and join strategies to a session that lacks them. */
  public static SparkSession enable(SparkSession spark) {
    silenceTelemetry();
    boolean enabled =
        spark
            .sessionState()
            .functionRegistry()
            .functionExists(new FunctionIdentifier("ST_Intersects"));
    return enabled ? spark : SedonaContext.create(spark);
  }

  /** Adds only the geometry type and the spatial joins, which spares over a second. */
  public static void enableJoins(SparkSession spark) {
    UdtRegistratorWrapper.registerAll();
    List<SparkStrategy> strategies =
        new ArrayList<>(JavaConverters.seqAsJavaList(spark.experimental().extraStrategies()));
    if (strategies.stream().noneMatch(JoinQueryDetector.class::isInstance)) {
      strategies.add(new JoinQueryDetector(spark));
      spark.experimental().extraStrategies_$eq(JavaConverters.asScalaBuffer(strategies).toList());
    }
  }

  /** Stops Sedona from reporting its start to an outside service. */
  public static void silenceTelemetry() {
    System.setProperty("SCARF_NO_ANALYTICS", "true");
  }
}
