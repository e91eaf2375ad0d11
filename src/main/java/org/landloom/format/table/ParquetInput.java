package org.landloom.format.table;

import java.io.IOException;
import java.nio.channels.Channels;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.storage.ByteSource;
import org.landloom.storage.SourceChannel;
import org.landloom.storage.Storage;

/** Opens a Parquet file outside Spark's query engine. */
public final class ParquetInput {
  private ParquetInput() {}

  /** Reads the footer, or throws {@link BadInputException} if there is no sound one. */
  public static ParquetFileReader open(Storage storage, Path path) {
    long size = storage.existing(path).getLen();
    try {
      try {
        return reader(
            storage,
            path,
            size,
            () -> {
              Path plain = storage.plain(path);
              return seekable(storage.attempt("read", plain, system -> system.open(plain)));
            });
      } catch (NullPointerException unknownType) {
        // This is how Parquet fails on a logical type that is newer than it.
        long shownSize;
        try (ByteSource source = storage.open(path)) {
          shownSize = new NewerFooter(source).size();
        }
        return reader(storage, path, shownSize, () -> stream(new NewerFooter(storage.open(path))));
      }
    } catch (IOException | RuntimeException e) {
      throw Causes.explained(e).orElseGet(() -> damaged(path, e));
    }
  }

  /** Returns the footer's key for the CRS of a column that has Parquet's own geometry type. */
  public static String crsKey(String column) {
    return "landloom.crs." + column;
  }

  private static ParquetFileReader reader(
      Storage storage, Path path, long size, IOSupplier<SeekableInputStream> opener)
      throws IOException {
    InputFile file =
        new InputFile() {
          @Override
          public long getLength() {
            return size;
          }

          @Override
          public SeekableInputStream newStream() throws IOException {
            return opener.get();
          }

          @Override
          public String toString() {
            return path.getName();
          }
        };
    return new ParquetFileReader(
        file,
        HadoopReadOptions.builder(storage.configuration())
            .withCodecFactory(new ParquetCodecs(storage.configuration()))
            .build());
  }

  /** Hands over the rows of a small file with the named columns, or throws if it lacks one. */
  public static void forEach(
      Storage storage, Path path, List<String> columns, Consumer<Group> consumer) {
    try (ParquetFileReader reader = open(storage, path)) {
      MessageType all = reader.getFileMetaData().getSchema();
      if (!columns.stream().allMatch(all::containsField)) {
        throw new BadInputException(
            "%s lacks one of the columns %s. Check that it is the right file."
                .formatted(Storage.display(path), String.join(", ", columns)));
      }
      MessageType schema =
          new MessageType(all.getName(), columns.stream().map(name -> all.getType(name)).toList());
      reader.setRequestedSchema(schema);
      for (PageReadStore pages = reader.readNextRowGroup();
          pages != null;
          pages = reader.readNextRowGroup()) {
        RecordReader<Group> rows =
            new ColumnIOFactory()
                .getColumnIO(schema)
                .getRecordReader(pages, new GroupRecordConverter(schema));
        for (long row = 0; row < pages.getRowCount(); row++) {
          consumer.accept(rows.read());
        }
      }
    } catch (IOException | ParquetDecodingException e) {
      throw damaged(path, e);
    }
  }

  /** Returns the error for a file that Parquet cannot read. */
  public static BadInputException damaged(Path path, Exception cause) {
    return new BadInputException(
        "%s is cut off or not Parquet (%s). Fetch or write it again."
            .formatted(Storage.display(path), Causes.reason(cause)),
        cause);
  }

  private static SeekableInputStream stream(ByteSource source) {
    SourceChannel channel = new SourceChannel(source);
    return new DelegatingSeekableInputStream(Channels.newInputStream(channel)) {
      @Override
      public long getPos() {
        return channel.position();
      }

      @Override
      public void seek(long position) {
        channel.position(position);
      }

      @Override
      public void close() {
        source.close();
      }
    };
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
