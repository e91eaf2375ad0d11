package org.landloom.examples;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.landloom.label.Labeller;
import org.landloom.label.PolygonLayer;
import org.landloom.sql.LandloomExtensions;

/** Labels three made-up field plots with a made-up soil map. */
public final class LabelPlots {
  private LabelPlots() {}

  public static Dataset<Row> label(SparkSession spark) {
    Dataset<Row> plots =
        spark.sql(
            """
            SELECT * FROM VALUES
              ('north',    32633, 400150, 5800400, 400350, 5800300),
              ('south',    32633, 400190, 5800200, 400390, 5800100),
              ('far away', 32633, 500000, 5800200, 500200, 5800100)
            AS plots(plot, epsg, ulx, uly, lrx, lry)\
            """);
    Dataset<Row> soils =
        spark.sql(
            """
            SELECT * FROM VALUES
              ('clay', ST_PolygonFromEnvelope(400000, 5800000, 400200, 5801000)),
              ('sand', ST_PolygonFromEnvelope(400200, 5800000, 401000, 5801000))
            AS soils(kind, geometry)\
            """);

    // From files: PolygonLayer.file("soil", "soils.gpkg") or PolygonLayer.corine("clc.gpkg").
    PolygonLayer soil = PolygonLayer.dataFrame("soil", soils, "kind", "EPSG:32633");
    return Labeller.with(soil).minShare(0.1).label(plots);
  }

  public static void main(String[] arguments) {
    try (SparkSession spark = LandloomExtensions.register(SparkSession.builder().getOrCreate())) {
      label(spark).show(false);
    }
  }
}
