package org.landloom.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.MultipartUploaderBuilder;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.run.Journal;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class FolderLockTest {
  @TempDir Path folder;

  private FolderLock lock(Duration patience) {
    return new FolderLock(
        TestSpark.STORAGE, TestSpark.hadoop(folder), new Journal(line -> {}), patience);
  }

  @Test
  void livingHolderKeepsOthersOut() {
    try (FolderLock first = lock(Duration.ofMinutes(1))) {
      assertThatThrownBy(() -> lock(Duration.ofMinutes(1)))
          .hasMessageContaining("is being written by process " + ProcessHandle.current().pid());
      first.check();
    }
    assertThat(Texts.tree(folder)).isEmpty();
  }

  @Test
  void silentHolderOnAnotherHostIsOutlasted() {
    Path stale =
        Texts.write(
            folder.resolve(".locks/other.json"), "{\"host\":\"elsewhere\",\"pid\":1,\"beat\":5}");
    try (FolderLock lock = lock(Duration.ofMillis(300))) {
      lock.check();
      assertThat(stale).doesNotExist();
    }
  }

  @Test
  void holderLearnsThatItWasOutlasted() {
    try (FolderLock paused = lock(Duration.ZERO);
        FolderLock successor = lock(Duration.ZERO)) {
      assertThatThrownBy(paused::check).hasMessageContaining("another run took over");
      successor.check();
    }
  }

  /** A store of multipart uploads whose user may not list them. */
  public static final class Forbidding extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("forbidding:///");
    }

    @Override
    public boolean hasPathCapability(org.apache.hadoop.fs.Path path, String capability) {
      return capability.equals(CommonPathCapabilities.FS_MULTIPART_UPLOADER);
    }

    @Override
    public MultipartUploaderBuilder<?, ?> createMultipartUploader(org.apache.hadoop.fs.Path path)
        throws IOException {
      throw new IOException("Access Denied");
    }
  }

  @Test
  void uploadsThatCannotBeAbortedAreOnlyAWarning() {
    Texts.write(
        folder.resolve(".locks/other.json"), "{\"host\":\"elsewhere\",\"pid\":1,\"beat\":5}");
    Configuration settings = new Configuration();
    settings.set("fs.forbidding.impl", Forbidding.class.getName());
    Storage storage = new Storage(settings);
    List<String> warnings = new ArrayList<>();
    try (FolderLock lock =
        new FolderLock(
            storage,
            storage.path("forbidding://" + folder),
            new Journal(note -> {}, warnings::add),
            Duration.ZERO)) {
      lock.check();
    }
    assertThat(warnings).singleElement().asString().contains("Access Denied", "lifecycle rule");
  }
}
