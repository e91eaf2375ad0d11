package org.landloom.label.reference;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StructType;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.format.polygons.FieldValues;
import org.landloom.grid.Crs;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.SparkRows;

/**
 * A reference layer in a DataFrame with a {@code geometry} column. A polygon's id is its {@code id}
 * if that column holds whole numbers, and else a number that is unique within the run.
 */
public record FrameReference(LabelLayer layer, Dataset<Row> polygons, String classColumn, Crs crs)
    implements Reference {

  @Override
  public String shown() {
    return "the DataFrame of layer " + layer.name();
  }

  @Override
  public boolean isRepaired() {
    return false;
  }

  @Override
  public JavaRDD<Entry> entries(JavaSparkContext spark, BoxFilter filter) {
    StructType schema = polygons.schema();
    if (!SparkRows.has(schema, classColumn) || !SparkRows.isGeometry(schema, "geometry")) {
      throw new BadInputException(
          "%s needs the columns %s and geometry (of Sedona's type), but has %s."
              .formatted(shown(), classColumn, schema.simpleString()));
    }
    boolean identified =
        SparkRows.field(schema, "id")
            .filter(id -> id.dataType() instanceof IntegralType)
            .isPresent();
    Column number = org.apache.spark.sql.functions.monotonically_increasing_id();
    Column id = identified ? polygons.col("id").cast("long") : number;
    return polygons
        .select(number, id, SparkRows.column(classColumn), polygons.col("geometry"))
        .javaRDD()
        .map(
            row ->
                new Entry(
                    row.getLong(0),
                    row.getLong(row.isNullAt(1) ? 0 : 1),
                    FieldValues.text(row.get(2)),
                    row.getAs(3)));
  }
}
