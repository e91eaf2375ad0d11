package org.landloom.storage;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** A new folder on this machine's disk, removed with all that it holds when it is closed. */
public final class ScratchFolder implements AutoCloseable {
  private final File folder;

  /** Creates it within {@code parent}, or within the system's temporary folder if that is null. */
  public ScratchFolder(@Nullable String parent) {
    File place = new File(Objects.requireNonNullElseGet(parent, FileUtils::getTempDirectoryPath));
    try {
      Files.createDirectories(place.toPath());
      this.folder =
          Files.createTempDirectory(place.toPath(), "landloom-").toFile().getAbsoluteFile();
    } catch (IOException e) {
      throw Storage.failure("write", Storage.local(place), e);
    }
  }

  /** Returns an entry's place, which need not exist yet. */
  public File file(String name) {
    return new File(folder, name);
  }

  @Override
  public void close() {
    FileUtils.deleteQuietly(folder);
  }
}
