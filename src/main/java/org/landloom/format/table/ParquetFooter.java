package org.landloom.format.table;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Objects;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;

/** Parquet lists each column's encodings in an order that changes from one JVM to the next. */
final class ParquetFooter {
  private ParquetFooter() {}

  /** Takes the last bytes of a file, and returns them with the footer's lists sorted. */
  static byte[] canonical(byte[] tail) throws IOException {
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt(tail.length - 8);
    int start = tail.length - 8 - length;
    FileMetaData footer =
        org.apache.parquet.format.Util.readFileMetaData(
            new ByteArrayInputStream(tail, start, length));
    for (RowGroup group : footer.getRow_groups()) {
      for (ColumnChunk column : group.getColumns()) {
        Collections.sort(column.getMeta_data().getEncodings());
        Collections.sort(column.getMeta_data().getEncoding_stats());
      }
    }
    Collections.sort(Objects.requireNonNullElseGet(footer.getKey_value_metadata(), ArrayList::new));
    ByteArrayOutputStream sorted = new ByteArrayOutputStream();
    sorted.write(tail, 0, start);
    org.apache.parquet.format.Util.writeFileMetaData(footer, sorted);
    sorted.write(tail, tail.length - 8, 8);
    return sorted.toByteArray();
  }
}
