package org.landloom.format.tiff;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * TIFF's predictor 3. A row holds the highest bytes of all samples first, then the next, each as
 * its difference from the byte one pixel before. Samples are little-endian on the other side.
 *
 * @param interleaved the samples of a pixel
 */
record FloatPredictor(int rowBytes, int interleaved) {
  static final int TAG_VALUE = 3;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Rearranges whole rows in place. Their length must be a multiple of 64 bytes. */
  void apply(byte[] bytes, int size) {
    // Behind zeros, which stand for the pixel before the first.
    byte[] planes = new byte[interleaved + rowBytes];
    for (int start = 0; start < bytes.length; start += rowBytes) {
      if (size == Float.BYTES) {
        splitFloats(bytes, start, planes);
      } else {
        for (int i = 0; i < rowBytes; i++) {
          planes[interleaved + (size - 1 - i % size) * (rowBytes / size) + i / size] =
              bytes[start + i];
        }
      }
      for (int i = 0; i < rowBytes; i += Long.BYTES) {
        LONGS.set(
            bytes,
            start + i,
            subtractBytes((long) LONGS.get(planes, interleaved + i), (long) LONGS.get(planes, i)));
      }
    }
  }

  /** Eight samples at a time, because every written pixel passes here. */
  private void splitFloats(byte[] bytes, int start, byte[] planes) {
    int count = rowBytes / Float.BYTES;
    for (int sample = 0; sample < count; sample += 8) {
      int from = start + sample * Float.BYTES;
      long a = pairs((long) LONGS.get(bytes, from));
      long b = pairs((long) LONGS.get(bytes, from + 8));
      long c = pairs((long) LONGS.get(bytes, from + 16));
      long d = pairs((long) LONGS.get(bytes, from + 24));
      for (int part = 0; part < Float.BYTES; part++) {
        int shift = 16 * part;
        LONGS.set(
            planes,
            interleaved + (3 - part) * count + sample,
            ((a >>> shift) & 0xFFFF)
                | (((b >>> shift) & 0xFFFF) << 16)
                | (((c >>> shift) & 0xFFFF) << 32)
                | ((d >>> shift) << 48));
      }
    }
  }

  /** Turns the bytes of two samples, a0 a1 a2 a3 b0 b1 b2 b3, into a0 b0 a1 b1 a2 b2 a3 b3. */
  private static long pairs(long two) {
    long swap = (two ^ (two >>> 16)) & 0x00000000FFFF0000L;
    long halves = two ^ swap ^ (swap << 16);
    swap = (halves ^ (halves >>> 8)) & 0x0000FF000000FF00L;
    return halves ^ swap ^ (swap << 8);
  }

  /** Subtracts eight bytes from eight others, without a carry between them. */
  private static long subtractBytes(long from, long taken) {
    long tops = 0x8080808080808080L;
    return ((from | tops) - (taken & ~tops)) ^ ((from ^ ~taken) & tops);
  }

  /** Restores one row in place. */
  void undo(byte[] bytes, int start, int size) {
    byte[] planes = new byte[rowBytes];
    for (int channel = 0; channel < interleaved; channel++) {
      byte sum = 0;
      for (int i = channel; i < rowBytes; i += interleaved) {
        sum = (byte) (sum + bytes[start + i]);
        planes[i] = sum;
      }
    }
    int count = rowBytes / size;
    for (int part = 0; part < size; part++) {
      for (int sample = 0; sample < count; sample++) {
        bytes[start + sample * size + size - 1 - part] = planes[part * count + sample];
      }
    }
  }
}
