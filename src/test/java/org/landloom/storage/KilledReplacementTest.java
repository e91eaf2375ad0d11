package org.landloom.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.dataset.archive.Archive;
import org.landloom.run.Journal;
import org.landloom.testing.Texts;

/** Kills at every step of replacing a file, on a store that cannot do it in one. */
class KilledReplacementTest {
  private static final Storage STORAGE = DyingStore.storage();
  private static final int MORE_THAN_ALL_STEPS = 7;

  @TempDir Path folder;

  private org.apache.hadoop.fs.Path path(String name) {
    return STORAGE.path("dying://" + folder.resolve(name));
  }

  private static String read(org.apache.hadoop.fs.Path file) {
    return STORAGE.readText(STORAGE.fileOrSpare(file).orElseThrow());
  }

  @Test
  void twoKillsInARowLeaveTheOldOrTheNewAndTheNextWriteTidiesUp() {
    for (int first = 0; first <= MORE_THAN_ALL_STEPS; first++) {
      for (int second = 0; second <= MORE_THAN_ALL_STEPS; second++) {
        String place = first + "-" + second;
        org.apache.hadoop.fs.Path file = path(place + "/a.json");
        STORAGE.writeText(file, "one");
        boolean ended = DyingStore.survives(first, () -> STORAGE.writeText(file, "two"));
        String between = read(file);
        assertThat(between).as(place).isIn("two", ended ? "two" : "one");
        assertThat(ended || first < MORE_THAN_ALL_STEPS).isTrue();
        DyingStore.survives(second, () -> STORAGE.writeText(file, "three"));
        assertThat(read(file)).as(place).isIn(between, "three");

        STORAGE.writeText(file, "four");
        assertThat(folder.resolve(place + "/a.json")).hasContent("four");
        assertThat(folder.resolve(place).toFile().list())
            .filteredOn(name -> !name.startsWith(".pending-"))
            .containsExactly("a.json");
      }
    }
  }

  @Test
  void removingRemnantsPutsASpareInItsPlace() {
    for (int steps = 0; steps <= MORE_THAN_ALL_STEPS; steps++) {
      org.apache.hadoop.fs.Path file = path(steps + "/a");
      STORAGE.writeText(file, "same");
      DyingStore.survives(steps, () -> STORAGE.writeText(file, "same"));
      PendingFile.removeRemnants(STORAGE, file.getParent());
      assertThat(folder.resolve("" + steps).toFile().list()).containsExactly("a");
      assertThat(STORAGE.readText(file)).isEqualTo("same");
    }
  }

  @Test
  void productListIsNeverLost() {
    for (int steps = 0; steps <= MORE_THAN_ALL_STEPS; steps++) {
      ProductList list = new ProductList(STORAGE, path(steps + "/products.json"));
      list.write(List.of());
      DyingStore.survives(steps, () -> list.write(List.of()));
      assertThat(list.exists()).isTrue();
      assertThat(list.read()).isEmpty();
    }
  }

  @Test
  void manifestIsNeverLost() {
    String manifest =
        "{\"format_version\":1,\"settings\":{\"split\":{}},\"references\":[],\"products\":[]}";
    for (int steps = 0; steps <= MORE_THAN_ALL_STEPS; steps++) {
      org.apache.hadoop.fs.Path file = path(steps + "/manifest.json");
      STORAGE.writeText(file, manifest);
      DyingStore.survives(steps, () -> STORAGE.writeText(file, manifest));
      assertThat(Archive.open(STORAGE, file.getParent().toString()).manifest().products())
          .isEmpty();
    }
  }

  @Test
  void heartbeatCaughtAtAnyStepIsWaitedFor() {
    String holder = "{\"host\":\"elsewhere\",\"pid\":1,\"beat\":5}";
    for (int steps = 0; steps <= MORE_THAN_ALL_STEPS; steps++) {
      org.apache.hadoop.fs.Path rival = path(steps + "/.locks/other.json");
      STORAGE.writeText(rival, holder);
      DyingStore.survives(steps, () -> STORAGE.writeText(rival, holder));
      List<String> notes = new ArrayList<>();
      try (FolderLock lock =
          new FolderLock(
              STORAGE, path("" + steps), new Journal(notes::add), Duration.ofMillis(150))) {
        lock.check();
        assertThat(notes).singleElement().asString().contains("process 1 on elsewhere");
        assertThat(STORAGE.fileOrSpare(rival)).isEmpty();
      }
    }
  }

  @Test
  void renamedFolderIsWholeOrMarked() {
    boolean ended = false;
    for (int steps = 0; !ended; steps++) {
      Texts.write(folder.resolve(steps + "/from/a"), "a");
      Texts.write(folder.resolve(steps + "/from/deep/b"), "b");
      org.apache.hadoop.fs.Path from = path(steps + "/from");
      org.apache.hadoop.fs.Path to = path(steps + "/to");
      ended = DyingStore.survives(steps, () -> PendingFolder.rename(STORAGE, from, to));
      if (ended || PendingFolder.isWhole(STORAGE, to)) {
        assertThat(Texts.tree(folder.resolve(steps + "/to"))).containsOnlyKeys("a", "deep/b");
      }
    }
  }
}
