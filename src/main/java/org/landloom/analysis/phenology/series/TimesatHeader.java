package org.landloom.analysis.phenology.series;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.stream.IntStream;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;

/**
 * The six numbers that start TIMESAT 3's binary files. Series from an ASCII file are rows of one
 * column.
 */
record TimesatHeader(
    int years, int perYear, int firstRow, int lastRow, int firstColumn, int lastColumn) {
  static final int BYTES = 24;

  static TimesatHeader read(ByteSource source) {
    IntBuffer in =
        ByteBuffer.wrap(source.read(0, BYTES)).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    TimesatHeader header =
        new TimesatHeader(in.get(), in.get(), in.get(), in.get(), in.get(), in.get());
    if (header.years < 1
        || header.years > 1000
        || header.perYear < 1
        || header.perYear > 10_000
        || header.firstRow < 0
        || header.firstRow > header.lastRow
        || header.firstColumn < 0
        || header.firstColumn > header.lastColumn) {
      throw damaged(source);
    }
    return header;
  }

  static BadInputException damaged(ByteSource source) {
    return new BadInputException(
        source.name() + " is damaged, or not a file of TIMESAT 3. Copy it again.");
  }

  byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.of(years, perYear, firstRow, lastRow, firstColumn, lastColumn).forEach(out::putInt);
    return out.array();
  }

  /** Returns the name of the series at a place. */
  String name(int row, int column) {
    return firstColumn == lastColumn ? Integer.toString(row) : row + "_" + column;
  }
}
