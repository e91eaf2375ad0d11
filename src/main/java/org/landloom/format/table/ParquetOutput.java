package org.landloom.format.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.values.factory.DefaultV1ValuesWriterFactory;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.landloom.storage.Checksum;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * One Parquet file of a chosen name, written whole or not at all, from within a task or on the
 * driver. The same rows give the same bytes. For the values of a row, see {@link RowEncoding}.
 */
public final class ParquetOutput implements AutoCloseable {
  private final Path path;
  private final PendingFile file;
  private final MessageDigest digest = Checksum.newDigest();
  private final Target target;
  private final ParquetWriter<Row> writer;
  private long rows;

  /**
   * Starts a file.
   *
   * @param metadata entries for the footer
   * @param groupBytes the size of a row group: what a reader must take in to get at one row
   */
  public ParquetOutput(
      Storage storage,
      Path path,
      StructType schema,
      Map<String, String> metadata,
      long groupBytes) {
    this.path = path;
    this.file = storage.create(path);
    Configuration configuration = new Configuration(false);
    configuration.setInt("parquet.compression.codec.zstd.level", 1);
    this.target = new Target(file, new DigestOutputStream(file, digest));
    RowEncoding encoding = new RowEncoding(schema, metadata, target::holdBack);
    Builder builder =
        new Builder(target, encoding)
            .withConf(configuration)
            .withCompressionCodec(CompressionCodecName.ZSTD)
            .withRowGroupSize(groupBytes)
            .withMinRowCountForPageSizeCheck(8)
            .withMaxRowCountForPageSizeCheck(1000)
            // Parquet's shortening of statistics shares a buffer between threads, so its bytes
            // vary.
            .withStatisticsTruncateLength(Integer.MAX_VALUE)
            .withColumnIndexTruncateLength(Integer.MAX_VALUE);
    // Pixels and geometries do not repeat, and a dictionary would hash them all to find that out.
    encoding.binaryColumns().forEach(column -> builder.withDictionaryEncoding(column, false));
    try {
      this.writer = builder.build();
    } catch (IOException e) {
      file.close();
      throw Storage.failure("write", path, e);
    }
  }

  /** Adds a row. */
  public void write(Row row) {
    try {
      writer.write(row);
      rows++;
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }

  /** Returns the number of rows so far. */
  public long rows() {
    return rows;
  }

  /** Finishes the file and makes it visible. */
  public Checksum commit() {
    try {
      writer.close();
      byte[] tail = ParquetFooter.canonical(target.tail.toByteArray());
      digest.update(tail);
      file.write(tail);
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
    file.commit();
    return Checksum.finish(file.size(), digest);
  }

  @Override
  public void close() {
    file.close();
  }

  private static final class Builder extends ParquetWriter.Builder<Row, Builder> {
    private final RowEncoding encoding;

    Builder(OutputFile file, RowEncoding encoding) {
      super(file);
      this.encoding = encoding;
      // By default all writers of a JVM share one factory, and with it the settings of the newest.
      try {
        ((ParquetProperties.Builder) FieldUtils.readField(this, "encodingPropsBuilder", true))
            .withValuesWriterFactory(new DefaultV1ValuesWriterFactory());
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Row> getWriteSupport(Configuration configuration) {
      return encoding;
    }
  }

  private static final class Target extends PositionOutputStream implements OutputFile {
    private final PendingFile file;

    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
    private OutputStream out;

    Target(PendingFile file, OutputStream out) {
      this.file = file;
      this.out = out;
    }

    /** Keeps what follows the last row group, so that the footer can be put in order. */
    void holdBack() {
      out = tail;
    }

    @Override
    public long getPos() {
      return file.size() + tail.size();
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
    }

    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
