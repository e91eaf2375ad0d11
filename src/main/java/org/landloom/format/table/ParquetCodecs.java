package org.landloom.format.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.brotli.dec.BrotliInputStream;

/** Hadoop's codecs, and Brotli, which it lacks. */
final class ParquetCodecs implements CompressionCodecFactory {
  private final CompressionCodecFactory hadoop;

  ParquetCodecs(Configuration configuration) {
    this.hadoop = HadoopCodecs.newFactory(configuration, 0);
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    return hadoop.getCompressor(codec);
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return codec == CompressionCodecName.BROTLI ? new Brotli() : hadoop.getDecompressor(codec);
  }

  @Override
  public void release() {
    hadoop.release();
  }

  private static final class Brotli implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput packed, int size) throws IOException {
      try (InputStream in = new BrotliInputStream(packed.toInputStream())) {
        byte[] page = in.readNBytes(size);
        if (page.length != size) {
          throw new IOException("a page is cut off");
        }
        return BytesInput.from(page);
      }
    }

    @Override
    public void decompress(ByteBuffer packed, int packedSize, ByteBuffer page, int size)
        throws IOException {
      page.put(
          decompress(BytesInput.from(packed.slice(packed.position(), packedSize)), size)
              .toByteBuffer());
    }

    @Override
    public void release() {}
  }
}
