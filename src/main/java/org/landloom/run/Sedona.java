package org.landloom.run;

import org.apache.sedona.spark.SedonaContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.sedona_sql.UDT.GeometryUDT$;
import org.apache.spark.sql.sedona_sql.strategy.join.JoinQueryDetector;
import org.apache.spark.sql.types.DataType;
import scala.collection.JavaConverters;

/** The place where Sedona is switched on. */
public final class Sedona {
  /** The SQL type of a geometry column. */
  public static final DataType GEOMETRY = GeometryUDT$.MODULE$;

  private Sedona() {}

  /** Adds Sedona's types, functions and join strategies to a session that lacks them. */
  public static SparkSession enable(SparkSession spark) {
    silenceTelemetry();
    boolean enabled =
        JavaConverters.seqAsJavaList(spark.experimental().extraStrategies()).stream()
            .anyMatch(JoinQueryDetector.class::isInstance);
    return enabled ? spark : SedonaContext.create(spark);
  }

  /** Stops Sedona from reporting its start to an outside service. */
  public static void silenceTelemetry() {
    System.setProperty("SCARF_NO_ANALYTICS", "true");
  }
}
