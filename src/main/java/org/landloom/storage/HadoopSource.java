package org.landloom.storage;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** A whole file of a Hadoop file system. */
record HadoopSource(Path path, long size, FSDataInputStream in) implements ByteSource {
  @Override
  public String name() {
    return Storage.display(path);
  }

  @Override
  public void fill(long position, byte[] buffer, int offset, int length) {
    try {
      in.readFully(position, buffer, offset, length);
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }
}
