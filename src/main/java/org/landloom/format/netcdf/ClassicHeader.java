package org.landloom.format.netcdf;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import org.landloom.storage.ByteSource;

/**
 * Walks the header of a classic NetCDF file. NetCDF-Java allocates each length that it finds there
 * before it reads, so one damaged byte would cost gigabytes.
 */
final class ClassicHeader {
  private static final int CLASSIC = 0x43444601;
  private static final int LONG_OFFSETS = 0x43444602;

  /** By the code of a type. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 4, 8};

  private final DataInputStream in;

  private ClassicHeader(DataInputStream in) {
    this.in = in;
  }

  /** Throws if a length in the header reaches beyond the file. Other formats pass. */
  static void check(ByteSource source) throws IOException {
    try (DataInputStream in = new DataInputStream(source.stream())) {
      int magic = in.readInt();
      if (magic == CLASSIC || magic == LONG_OFFSETS) {
        new ClassicHeader(in).walk(magic == CLASSIC ? Integer.BYTES : Long.BYTES);
      }
    } catch (EOFException e) {
      throw new IOException("its header is longer than the file");
    }
  }

  private void walk(int offsetBytes) throws IOException {
    in.skipNBytes(Integer.BYTES);
    for (long dimensions = list(); dimensions > 0; dimensions--) {
      array(1);
      in.skipNBytes(Integer.BYTES);
    }
    attributes();
    for (long variables = list(); variables > 0; variables--) {
      array(1);
      array(Integer.BYTES);
      attributes();
      in.skipNBytes(2L * Integer.BYTES + offsetBytes);
    }
  }

  private void attributes() throws IOException {
    for (long attributes = list(); attributes > 0; attributes--) {
      array(1);
      int type = in.readInt();
      if (type < 1 || type >= SIZES.length) {
        throw new IOException("an attribute has no known type");
      }
      array(SIZES[type]);
    }
  }

  /** Passes a list's tag, and returns its length. */
  private long list() throws IOException {
    in.skipNBytes(Integer.BYTES);
    return Integer.toUnsignedLong(in.readInt());
  }

  /** Passes a count and its values, which are padded to four bytes. */
  private void array(int size) throws IOException {
    in.skipNBytes((Integer.toUnsignedLong(in.readInt()) * size + 3) / 4 * 4);
  }
}
