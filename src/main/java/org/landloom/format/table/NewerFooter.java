package org.landloom.format.table;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.SchemaElement;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TField;
import shaded.parquet.org.apache.thrift.protocol.TProtocol;
import shaded.parquet.org.apache.thrift.protocol.TProtocolUtil;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * Shows a file whose footer has logical types that Spark's Parquet does not know as one without
 * them. The CRS of a GEOMETRY or GEOGRAPHY column moves to the key {@link ParquetInput#crsKey}.
 */
final class NewerFooter implements ByteSource {
  // Field numbers of parquet.thrift.
  private static final int SCHEMA = 2;
  private static final int LOGICAL_TYPE = 10;
  private static final Set<Integer> GEOMETRY_TYPES = Set.of(17, 18);
  private static final int CRS = 1;

  /** The type that ends a struct in Thrift. */
  private static final int STOP = 0;

  private interface FieldReader {
    /** Reads a field's value and returns true, or leaves it. */
    boolean read(int number) throws TException;
  }

  private final ByteSource file;
  private final long start;
  private final byte[] tail;

  /** Takes over a file. */
  NewerFooter(ByteSource file) throws IOException {
    this.file = file;
    int length =
        ByteBuffer.wrap(file.read(file.size() - 8, 4)).order(ByteOrder.LITTLE_ENDIAN).getInt();
    this.start = file.size() - 8 - length;
    byte[] stored = file.read(start, length);
    FileMetaData footer =
        org.apache.parquet.format.Util.readFileMetaData(new ByteArrayInputStream(stored));
    Map<Integer, String> systems = geometries(stored);
    for (int i = 0; i < footer.getSchemaSize(); i++) {
      SchemaElement element = footer.getSchema().get(i);
      if (element.isSetLogicalType() && !element.getLogicalType().isSet()) {
        element.unsetLogicalType();
      }
      if (systems.containsKey(i)) {
        footer.addToKey_value_metadata(
            new KeyValue(ParquetInput.crsKey(element.getName())).setValue(systems.get(i)));
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    org.apache.parquet.format.Util.writeFileMetaData(footer, bytes);
    bytes.writeBytes(
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(bytes.size()).array());
    bytes.writeBytes(file.read(file.size() - 4, 4));
    this.tail = bytes.toByteArray();
  }

  /** Returns the CRSs by their columns' places in the schema; empty text where none is given. */
  private static Map<Integer, String> geometries(byte[] footer) throws IOException {
    Map<Integer, String> systems = new HashMap<>();
    try {
      TProtocol in =
          new TCompactProtocol(
              new TIOStreamTransport(new ByteArrayInputStream(footer)),
              footer.length,
              footer.length);
      struct(
          in,
          field -> {
            for (int i = 0, count = field == SCHEMA ? in.readListBegin().size : 0; i < count; i++) {
              int place = i;
              struct(
                  in,
                  part -> part == LOGICAL_TYPE && logicalType(in, crs -> systems.put(place, crs)));
            }
            return field == SCHEMA;
          });
    } catch (TException e) {
      throw new IOException(e);
    }
    return systems;
  }

  private static boolean logicalType(TProtocol in, Consumer<String> crs) throws TException {
    return struct(
        in,
        type -> {
          if (!GEOMETRY_TYPES.contains(type)) {
            return false;
          }
          crs.accept("");
          return struct(
              in,
              field -> {
                if (field == CRS) {
                  crs.accept(in.readString());
                }
                return field == CRS;
              });
        });
  }

  private static boolean struct(TProtocol in, FieldReader reader) throws TException {
    in.readStructBegin();
    for (TField field = in.readFieldBegin(); field.type != STOP; field = in.readFieldBegin()) {
      if (!reader.read(field.id)) {
        TProtocolUtil.skip(in, field.type, Limits.XML_DEPTH);
      }
    }
    in.readStructEnd();
    return true;
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public long size() {
    return start + tail.length;
  }

  @Override
  public void fill(long position, byte[] buffer, int offset, int length) {
    int before = (int) Math.max(0, Math.min(length, start - position));
    if (before > 0) {
      file.fill(position, buffer, offset, before);
    }
    if (before < length) {
      System.arraycopy(
          tail, (int) (position + before - start), buffer, offset + before, length - before);
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
