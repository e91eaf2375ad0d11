package org.landloom.storage;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;

/** Opens a Parquet file outside Spark's query engine. */
public final class ParquetInput {
  private ParquetInput() {}

  /** Reads the footer, or throws {@link BadInputException} if there is no sound one. */
  public static ParquetFileReader open(Storage storage, Path path) {
    long size = storage.existing(path).getLen();
    InputFile file =
        new InputFile() {
          @Override
          public long getLength() {
            return size;
          }

          @Override
          public SeekableInputStream newStream() {
            return seekable(storage.attempt("read", path, system -> system.open(path)));
          }

          @Override
          public String toString() {
            return path.getName();
          }
        };
    try {
      return new ParquetFileReader(
          file, HadoopReadOptions.builder(storage.configuration()).build());
    } catch (IOException | RuntimeException e) {
      throw LandloomException.within(e).orElseGet(() -> damaged(path, e));
    }
  }

  /** Returns the error for a file that Parquet cannot read. */
  public static BadInputException damaged(Path path, Exception cause) {
    return new BadInputException(
        "%s is cut off or not Parquet (%s). Fetch or write it again."
            .formatted(Storage.display(path), LandloomException.reason(cause)),
        cause);
  }

  private static SeekableInputStream seekable(FSDataInputStream in) {
    return new DelegatingSeekableInputStream(in) {
      @Override
      public long getPos() throws IOException {
        return in.getPos();
      }

      @Override
      public void seek(long position) throws IOException {
        in.seek(position);
      }
    };
  }
}
