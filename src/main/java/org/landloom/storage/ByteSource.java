package org.landloom.storage;

import java.io.BufferedInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.function.Consumer;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;

/** The bytes of one file, readable at any position. Not for use by several threads. */
public interface ByteSource extends AutoCloseable {
  /** The most that is read into memory in one piece. */
  int MAX_BYTES = 512 << 20;

  /** Returns bytes in memory as a file. */
  static ByteSource of(String name, byte[] bytes) {
    return new ByteSource() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public long size() {
        return bytes.length;
      }

      @Override
      public void fill(long position, byte[] buffer, int offset, int length) {
        System.arraycopy(bytes, (int) position, buffer, offset, length);
      }

      @Override
      public void close() {}
    };
  }

  /** Returns the name to use in messages. */
  String name();

  /** Returns the length in bytes. */
  long size();

  /** Fills part of a buffer from a range that the caller knows to lie inside the file. */
  void fill(long position, byte[] buffer, int offset, int length);

  @Override
  void close();

  /** Reads a range, or throws {@link BadInputException} if the file ends before it does. */
  default byte[] read(long position, long length) {
    if (position < 0 || length < 0 || length > size() - position) {
      throw new BadInputException(
          "%s is cut off or damaged: it ends after %s. Fetch it again."
              .formatted(name(), Text.count(size(), "byte")));
    }
    if (length > MAX_BYTES) {
      throw new BadInputException(name() + " has a part of over 512 MB, too large to read.");
    }
    byte[] bytes = new byte[(int) length];
    fill(position, bytes, 0, bytes.length);
    return bytes;
  }

  /** Reads the whole file. */
  default byte[] readAll() {
    return read(0, size());
  }

  /** Hands over the whole file, a part at a time. The buffer is used again for the next. */
  default void forEachChunk(Consumer<ByteBuffer> consumer) {
    byte[] buffer = new byte[(int) Math.min(1 << 20, size())];
    for (long position = 0; position < size(); position += buffer.length) {
      int length = (int) Math.min(buffer.length, size() - position);
      fill(position, buffer, 0, length);
      consumer.accept(ByteBuffer.wrap(buffer, 0, length));
    }
  }

  /** Returns a buffered stream from the start. Closing it leaves this source open. */
  default InputStream stream() {
    return new BufferedInputStream(Channels.newInputStream(new SourceChannel(this)), 1 << 16);
  }
}
