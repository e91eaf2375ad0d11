package org.landloom.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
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
}
