package org.landloom.storage;

import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A {@link ByteSource} for libraries that read channels. Closing it leaves the source open. */
public final class SourceChannel implements SeekableByteChannel {
  private final ByteSource source;
  private long position;

  /** Starts at the first byte. */
  public SourceChannel(ByteSource source) {
    this.source = source;
  }

  @Override
  public int read(ByteBuffer target) {
    if (position >= source.size()) {
      return -1;
    }
    int length = (int) Math.min(target.remaining(), source.size() - position);
    target.put(source.read(position, length));
    position += length;
    return length;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long newPosition) {
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return source.size();
  }

  @Override
  public int write(ByteBuffer bytes) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void close() {}
}
