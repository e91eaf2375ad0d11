package org.landloom.dataset.archive;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk under the scheme {@code full:}, with only so many bytes left to write. */
public final class FullDisk extends RawLocalFileSystem {
  static final AtomicLong SPACE = new AtomicLong();

  @Override
  public URI getUri() {
    return URI.create("full:///");
  }

  @Override
  protected OutputStream createOutputStreamWithMode(
      Path file, boolean append, FsPermission permission) throws IOException {
    return new FileOutputStream(pathToFile(file), append) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        if (SPACE.addAndGet(-length) < 0) {
          throw new IOException("No space left on device");
        }
        super.write(bytes, offset, length);
      }
    };
  }
}
