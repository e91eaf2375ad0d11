package org.landloom.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * This machine's files, without checksum companions, and with the permissions of the user's umask.
 */
final class LocalDisk extends RawLocalFileSystem {
  static final LocalDisk INSTANCE = new LocalDisk();

  private LocalDisk() {
    try {
      initialize(URI.create("file:///"), new Configuration(false));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Hadoop would start a chmod process for every new file and folder. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
