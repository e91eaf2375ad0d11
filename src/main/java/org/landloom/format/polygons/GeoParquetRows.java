package org.landloom.format.polygons;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.ParquetInput;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/** The wanted rows of some row groups in one GeoParquet file. */
final class GeoParquetRows implements FeatureReader {
  /** A row group, and the number that its first feature has in the whole layer. */
  record RowGroup(int index, long firstNumber) implements Serializable {}

  private final Path file;
  private final ParquetFileReader reader;
  private final MessageType schema;
  private final Iterator<RowGroup> groups;
  private final GeoParquetColumn column;
  private final List<String> names;
  private final Map<String, @Nullable String> partition;
  private final BoxFilter filter;
  private @Nullable RecordReader<Group> rows;
  private long number;
  private long end;

  GeoParquetRows(
      Storage storage,
      Path file,
      List<RowGroup> groups,
      GeoParquetColumn column,
      List<String> wanted,
      BoxFilter filter) {
    this.file = file;
    this.groups = groups.iterator();
    this.column = column;

    this.filter = filter;
    this.reader = ParquetInput.open(storage, file);
    MessageType all = reader.getFileMetaData().getSchema();
    this.partition = GeoParquetFiles.partition(file);
    this.names =
        wanted.stream()
            .map(
                name ->
                    all.containsField(name)
                        ? name
                        : all.getFields().stream()
                            .map(Type::getName)
                            .filter(name::equalsIgnoreCase)
                            .findFirst()
                            .orElse(name))
            .toList();
    if (!all.containsField(column.name())
        || !names.stream()
            .allMatch(name -> all.containsField(name) || partition.containsKey(name))) {
      close();
      throw new BadInputException(
          Storage.display(file) + " has other columns than the files beside it. Move it away.");
    }
    this.schema =
        new MessageType(
            all.getName(),
            all.getFields().stream()
                .filter(
                    f ->
                        f.getName().equals(column.name())
                            || f.getName().equals(column.box())
                            || names.contains(f.getName()))
                .toList());
    reader.setRequestedSchema(schema);
  }

  @Override
  public @Nullable Feature next() {
    try {
      while (number < end || nextGroup()) {
        Group row = requireNonNull(rows).read();
        long current = number++;
        if (wanted(row)) {
          List<@Nullable String> values = new ArrayList<>();
          names.forEach(
              name ->
                  values.add(
                      FieldValues.text(
                          schema.containsField(name) ? value(row, name) : partition.get(name))));
          return new Feature(current, values, column.read(row, file, current));
        }
      }
      return null;
    } catch (IOException | RuntimeException e) {
      throw Causes.explained(e).orElseGet(() -> ParquetInput.damaged(file, e));
    }
  }

  private boolean nextGroup() throws IOException {
    if (!groups.hasNext()) {
      return false;
    }
    RowGroup group = groups.next();
    PageReadStore pages = reader.readRowGroup(group.index());
    rows =
        new ColumnIOFactory()
            .getColumnIO(schema)
            .getRecordReader(pages, new GroupRecordConverter(schema));
    number = group.firstNumber();
    end = number + pages.getRowCount();
    return true;
  }

  private boolean wanted(Group row) {
    String box = column.box();
    if (box == null || !schema.containsField(box) || row.getFieldRepetitionCount(box) == 0) {
      return true;
    }
    double[] corners = new double[4];
    for (int i = 0; i < corners.length; i++) {
      if (!(value(row.getGroup(box, 0), GeoParquetFiles.CORNERS.get(i)) instanceof Number corner)) {
        return true;
      }
      corners[i] = corner.doubleValue();
    }
    return filter.wants(new Envelope(corners[0], corners[1], corners[2], corners[3]));
  }

  private static @Nullable Object value(Group row, String name) {
    int field = row.getType().getFieldIndex(name);
    if (row.getFieldRepetitionCount(field) == 0) {
      return null;
    }
    PrimitiveTypeName type = row.getType().getType(field).asPrimitiveType().getPrimitiveTypeName();
    if (row.getType().getType(field).getLogicalTypeAnnotation()
        instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      BigInteger unscaled =
          type == PrimitiveTypeName.INT32 || type == PrimitiveTypeName.INT64
              ? new BigInteger(row.getValueToString(field, 0))
              : new BigInteger(row.getBinary(field, 0).getBytes());
      return new BigDecimal(unscaled, decimal.getScale()).stripTrailingZeros().toPlainString();
    }
    boolean unsigned =
        row.getType().getType(field).getLogicalTypeAnnotation()
                instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
            && !whole.isSigned();
    return switch (type) {
      case INT32 ->
          unsigned
              ? (Object) Integer.toUnsignedLong(row.getInteger(field, 0))
              : (Object) row.getInteger(field, 0);
      case INT64 ->
          unsigned ? Long.toUnsignedString(row.getLong(field, 0)) : (Object) row.getLong(field, 0);
      case DOUBLE -> (Object) row.getDouble(field, 0);
      case FLOAT -> (Object) row.getFloat(field, 0);
      default -> row.getValueToString(field, 0);
    };
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw ParquetInput.damaged(file, e);
    }
  }
}
