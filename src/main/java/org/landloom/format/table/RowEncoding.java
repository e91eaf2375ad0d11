package org.landloom.format.table;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.parquet.SparkToParquetSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Hands rows to Parquet in Spark's standard layout. Values are plain Java: boxed numbers, String,
 * byte[], Instant, List, Map and nested Row. Unlike Spark's own encoder it needs no session.
 */
final class RowEncoding extends WriteSupport<Row> {
  private final StructType schema;
  private final MessageType message;
  private final Map<String, String> metadata;
  private final Runnable afterLastRow;
  private @Nullable RecordConsumer consumer;

  RowEncoding(StructType schema, Map<String, String> metadata, Runnable afterLastRow) {
    this.afterLastRow = afterLastRow;
    this.schema = schema;
    this.metadata = metadata;
    this.message =
        new SparkToParquetSchemaConverter(
                false, SQLConf.ParquetOutputTimestampType$.MODULE$.TIMESTAMP_MICROS(), false)
            .convert(schema);
  }

  /** Returns the dotted paths of the columns that hold raw bytes. */
  List<String> binaryColumns() {
    return message.getColumns().stream()
        .filter(
            column -> column.getPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.BINARY)
        .filter(column -> column.getPrimitiveType().getLogicalTypeAnnotation() == null)
        .map(column -> String.join(".", column.getPath()))
        .toList();
  }

  @Override
  @SuppressWarnings("deprecation") // Still abstract in later versions of Parquet.
  public WriteContext init(Configuration configuration) {
    return new WriteContext(message, metadata);
  }

  @Override
  public void prepareForWrite(RecordConsumer recordConsumer) {
    this.consumer = recordConsumer;
  }

  @Override
  public void write(Row row) {
    RecordConsumer out = requireNonNull(consumer);
    out.startMessage();
    fields(out, schema, row);
    out.endMessage();
  }

  @Override
  public FinalizedWriteContext finalizeWrite() {
    afterLastRow.run();
    return new FinalizedWriteContext(Map.of());
  }

  private static void fields(RecordConsumer out, StructType type, Row row) {
    for (int i = 0; i < type.length(); i++) {
      field(out, type.fields()[i].name(), i, type.fields()[i].dataType(), row.get(i));
    }
  }

  private static void field(
      RecordConsumer out, String name, int index, DataType type, @Nullable Object value) {
    if (value == null) {
      return;
    }
    out.startField(name, index);
    if (type instanceof StructType struct) {
      out.startGroup();
      fields(out, struct, (Row) value);
      out.endGroup();
    } else if (type instanceof ArrayType array) {
      repeated(
          out,
          "list",
          (List<?>) value,
          item -> field(out, "element", 0, array.elementType(), item));
    } else if (type instanceof MapType map) {
      repeated(
          out,
          "key_value",
          ((Map<?, ?>) value).entrySet(),
          entry -> {
            field(out, "key", 0, map.keyType(), entry.getKey());
            field(out, "value", 1, map.valueType(), entry.getValue());
          });
    } else {
      primitive(out, value);
    }
    out.endField(name, index);
  }

  private static <T> void repeated(
      RecordConsumer out, String name, Collection<T> items, Consumer<T> fields) {
    out.startGroup();
    if (!items.isEmpty()) {
      out.startField(name, 0);
      for (T item : items) {
        out.startGroup();
        fields.accept(item);
        out.endGroup();
      }
      out.endField(name, 0);
    }
    out.endGroup();
  }

  private static void primitive(RecordConsumer out, Object value) {
    if (value instanceof String text) {
      out.addBinary(Binary.fromString(text));
    } else if (value instanceof byte[] bytes) {
      out.addBinary(Binary.fromConstantByteArray(bytes));
    } else if (value instanceof Double number) {
      out.addDouble(number);
    } else if (value instanceof Float number) {
      out.addFloat(number);
    } else if (value instanceof Integer number) {
      out.addInteger(number);
    } else if (value instanceof Long number) {
      out.addLong(number);
    } else if (value instanceof Boolean flag) {
      out.addBoolean(flag);
    } else {
      out.addLong(ChronoUnit.MICROS.between(Instant.EPOCH, (Instant) value));
    }
  }
}
