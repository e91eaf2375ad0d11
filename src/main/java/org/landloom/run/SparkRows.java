package org.landloom.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.sedona_sql.UDT.GeometryUDT;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.collection.JavaConverters;

/** Bridges between plain Java values and the rows and columns of DataFrames. */
public final class SparkRows {
  private SparkRows() {}

  /** Finds a column by name in any case, as Spark SQL does. */
  public static Optional<StructField> field(StructType schema, String name) {
    return Stream.of(schema.fields())
        .filter(field -> field.name().equalsIgnoreCase(name))
        .findFirst();
  }

  /** Tells whether there is a column of that name. */
  public static boolean has(StructType schema, String name) {
    return field(schema, name).isPresent();
  }

  /** Tells whether there is a column of that name with Sedona's geometries. */
  public static boolean isGeometry(StructType schema, String name) {
    return field(schema, name).filter(field -> field.dataType() instanceof GeometryUDT).isPresent();
  }

  /** Refers to a column by its exact name, whatever characters that holds. */
  public static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** Makes a row for a DataFrame, turning Java lists and maps into the Scala ones that it needs. */
  public static Row of(List<? extends @Nullable Object> values) {
    Object[] cells = values.toArray();
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] instanceof Map<?, ?> map) {
        cells[i] = JavaConverters.mapAsScalaMap(map);
      } else if (cells[i] instanceof List<?> list) {
        cells[i] = JavaConverters.asScalaBuffer(list);
      }
    }
    return RowFactory.create(cells);
  }
}
