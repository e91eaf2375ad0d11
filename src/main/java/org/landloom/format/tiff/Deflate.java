package org.landloom.format.tiff;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * Whole blocks in zlib's format, as TIFF stores them. The work is done by libdeflate, which is
 * about three times as fast as Java's zlib, and by the latter where libdeflate does not load.
 */
enum Deflate {
  NATIVE {
    @Override
    byte[] pack(byte[] bytes) {
      try (LibdeflateCompressor compressor = new LibdeflateCompressor(1)) {
        return compressor.zlibCompress(bytes);
      }
    }

    @Override
    byte[] unpack(byte[] packed, int size) throws IOException {
      try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
        byte[] bytes = new byte[size];
        int length =
            decompressor
                .zlibDecompressEx(packed, 0, packed.length, bytes, 0, size)
                .outputBytesProduced();
        return length == size ? bytes : Arrays.copyOf(bytes, length);
      } catch (LibdeflateException e) {
        throw new IOException(DAMAGED, e);
      }
    }
  },

  JAVA {
    @Override
    byte[] pack(byte[] bytes) {
      Deflater deflater = new Deflater(Deflater.BEST_SPEED);
      try {
        deflater.setInput(bytes);
        deflater.finish();
        byte[] packed = new byte[bytes.length + bytes.length / 8 + 128];
        return Arrays.copyOf(packed, deflater.deflate(packed));
      } finally {
        deflater.end();
      }
    }

    @Override
    byte[] unpack(byte[] packed, int size) throws IOException {
      Inflater inflater = new Inflater();
      try {
        inflater.setInput(packed);
        byte[] bytes = new byte[size];
        int length = inflater.inflate(bytes);
        if (!inflater.finished() && (inflater.inflate(new byte[1]) > 0 || !inflater.finished())) {
          throw new IOException(DAMAGED);
        }
        return length == size ? bytes : Arrays.copyOf(bytes, length);
      } catch (DataFormatException e) {
        throw new IOException(DAMAGED, e);
      } finally {
        inflater.end();
      }
    }
  };

  static final Deflate FASTEST = fastest();

  private static final String DAMAGED = "a strip is damaged";

  private static Deflate fastest() {
    try {
      NATIVE.pack(new byte[1]);
      return NATIVE;
    } catch (LinkageError e) {
      return JAVA;
    }
  }

  abstract byte[] pack(byte[] bytes);

  /**
   * Returns up to {@code size} bytes, and throws unless the block ends there with a sound checksum.
   */
  abstract byte[] unpack(byte[] packed, int size) throws IOException;
}
