package org.landloom.dataset.export;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * Columns of {@code patches} in the types that every reader of Parquet takes. Shares are lists of
 * code and share, since Hugging Face's datasets refuses maps, and a time is text, since it cannot
 * become a tensor.
 */
final class PlainColumns {
  private static final StructType SHARE = StructType.fromDDL("code STRING, share DOUBLE");

  private PlainColumns() {}

  static StructType of(StructType columns) {
    StructType plain = new StructType();
    for (StructField field : columns.fields()) {
      DataType type = field.dataType();
      plain =
          plain.add(
              field.name(),
              type instanceof MapType
                  ? DataTypes.createArrayType(SHARE)
                  : type instanceof TimestampType ? DataTypes.StringType : type);
    }
    return plain;
  }

  /** Returns a patch's values for some plain columns. */
  static List<@Nullable Object> cells(StructType plain, JsonNode patch) {
    List<@Nullable Object> cells = new ArrayList<>();
    for (StructField field : plain.fields()) {
      cells.add(
          patch.hasNonNull(field.name()) ? cell(field.dataType(), patch.get(field.name())) : null);
    }
    return cells;
  }

  private static Object cell(DataType type, JsonNode value) {
    if (type instanceof ArrayType array) {
      List<Object> items = new ArrayList<>();
      if (value.isObject()) {
        value
            .fields()
            .forEachRemaining(
                share -> items.add(RowFactory.create(share.getKey(), share.getValue().asDouble())));
      } else {
        value.forEach(item -> items.add(cell(array.elementType(), item)));
      }
      return items;
    }
    return switch (type.typeName()) {
      case "string" -> value.asText();
      case "integer" -> Integer.valueOf(value.asInt());
      case "long" -> Long.valueOf(value.asLong());
      case "double" -> Double.valueOf(value.asDouble());
      default -> throw new IllegalArgumentException(type.typeName());
    };
  }
}
