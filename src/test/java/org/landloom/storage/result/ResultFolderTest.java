package org.landloom.storage.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.landloom.storage.result.ToyJob.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.storage.Storage;
import org.landloom.testing.Texts;

class ResultFolderTest {
  private static final String RECORD = ".landloom/toy.json";
  private static final Map<String, String> USERS =
      Map.of("notes.txt", "mine", "table/notes.txt", "mine", "table/more/a.part", "mine");

  @TempDir Path root;
  private ToyJob job;

  @BeforeEach
  void create() {
    job = new ToyJob(root.resolve("out"), ToyJob.KIND);
  }

  private static void write(ToyJob job, Map<String, String> files) {
    files.forEach((name, text) -> Texts.write(job.folder.resolve(name), text));
  }

  private static Map<String, String> withUsers(String plan) {
    Map<String, String> files = new TreeMap<>(result(plan));
    files.putAll(USERS);
    return files;
  }

  private static String record(ToyJob job) {
    return ToyJob.STORAGE
        .fileOrSpare(Storage.child(job.place(false).path(), RECORD))
        .map(ToyJob.STORAGE::readText)
        .orElse("");
  }

  private void assertRefused(String plan, boolean overwrite, String words) {
    Map<String, String> before = job.shown();
    assertThatThrownBy(() -> job.run(plan, overwrite))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
    assertThat(job.shown()).isEqualTo(before);
  }

  private static void assertTidy(ToyJob job) {
    assertThat(Texts.tree(job.folder).keySet())
        .filteredOn(name -> name.matches("(table/)?\\..*"))
        .as(job.folder.toString())
        .containsExactly(RECORD);
  }

  @Test
  void firstRunKilledAtAnyStepGoesOnWithoutOverwrite() {
    for (int steps = 0; ; steps++) {
      ToyJob own = new ToyJob(root.resolve("step-" + steps), ToyJob.KIND);
      if (own.survives(steps, "new", false)) {
        break;
      }
      boolean marked = own.shown().containsKey("mark");
      assertThat(!marked || own.shown().equals(result("new"))).as("step " + steps).isTrue();
      own.run("new", false);
      assertThat(own.shown()).as("step " + steps).isEqualTo(result("new"));
      assertTidy(own);
    }
  }

  @Test
  void overwriteKilledAtAnyStepLeavesTheOldOrTheNew() {
    for (int steps = 0; ; steps++) {
      ToyJob own = new ToyJob(root.resolve("step-" + steps), ToyJob.KIND);
      own.run("old", false);
      write(own, USERS);
      if (own.survives(steps, "new", true)) {
        break;
      }
      String step = "step " + steps;
      boolean begun = record(own).contains("\"new\"");
      Map<String, String> whole =
          withUsers(begun && !record(own).contains("\"working\"") ? "new" : "old");
      if (!record(own).contains("\"publishing\"") || own.shown().containsKey("mark")) {
        assertThat(own.shown()).as(step).isIn(withUsers("old"), whole);
      }
      own.run("new", !begun);
      assertThat(own.found).as(step).isEqualTo(whole);
      assertThat(own.shown()).as(step).isEqualTo(withUsers("new"));
    }
  }

  @Test
  void rerunKilledAtAnyStepStillGoesOn() {
    for (int steps = 0; ; steps++) {
      ToyJob own = new ToyJob(root.resolve("step-" + steps), ToyJob.KIND);
      own.killAt("mark", 1, "new", false);
      if (own.survives(steps, "new", false)) {
        break;
      }
      own.run("new", false);
      assertThat(own.shown()).as("step " + steps).isEqualTo(result("new"));
    }
  }

  @Test
  void killWhilePublishingKeepsTheParts() {
    job.run("old", false);
    job.killAt("toy.json", 4, "new", true);
    job.run("new", false);
    assertThat(job.made).containsExactly("old", "new");
    assertTidy(job);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5})
  void killedOverwriteOfAResultThatCanBeMendedGoesOn(int records) {
    job = new ToyJob(job.folder, ToyJob.MENDING);
    job.run("old", false);
    write(job, USERS);
    job.killAt("toy.json", records, "new", true);
    job.run("new", false);
    assertThat(job.found).isEqualTo(withUsers(records <= 3 ? "old" : "new"));
    assertThat(job.shown()).isEqualTo(withUsers("new"));
  }

  @Test
  void wholeResultIsPutInPlaceEvenForARunThatIsRefused() {
    job.run("old", false);
    job.killAt("toy.json", 4, "new", true);
    assertThatThrownBy(() -> job.run("third", false)).hasMessageContaining("--overwrite");
    assertThat(job.shown()).isEqualTo(result("new"));
  }

  /** S3 moves a folder by copying each object, and then deleting them. */
  @Test
  void treeThatWasHalfMovedIsCompleted() {
    job.run("old", false);
    job.killAt("toy.json", 4, "new", true);
    write(job, Map.of("tree/deep/leaf", "new"));
    Texts.write(
        job.folder.resolve(RECORD), record(job).replaceAll("(?s)(\"obsolete\").*", "$1:[]}"));
    Texts.write(job.folder.resolve(".landloom/toy/new/result/tree/deep/late"), "new");
    job.run("new", false);
    assertThat(job.found)
        .containsAllEntriesOf(result("new"))
        .containsKey("tree/deep/late")
        .hasSize(5);
  }

  @Test
  void finishedResultNeedsOverwriteAndIsThenMadeAnew() {
    job.run("old", false);
    assertRefused("old", false, "--overwrite");
    assertRefused("new", false, "--overwrite");
    job.run("old", true);
    assertThat(job.made).containsExactly("old", "old");
  }

  @Test
  void anotherPlanTakesNoPart() {
    job.killAt("toy.json", 2, "old", false);
    job.run("new", false);
    assertThat(job.shown()).isEqualTo(result("new"));
    assertTidy(job);
  }

  @Test
  void anotherPlanNeedsOverwriteForAKilledRunsFiles() {
    job.killAt("mark", 1, "old", false);
    write(job, USERS);
    assertRefused("new", false, "--overwrite");
    job.run("new", true);
    assertThat(job.shown()).isEqualTo(withUsers("new"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"one.bin", "one.receipt.json"})
  void cutPartIsMadeAgain(String name) {
    job.killAt("toy.json", 2, "new", false);
    Texts.cutOff(job.folder.resolve(".landloom/toy/new/" + name), 0.5);
    job.run("new", false);
    assertThat(job.made).containsExactly("new", "new");
    assertThat(job.shown()).isEqualTo(result("new"));
  }

  @Test
  void goingOnDoesNotAdoptAUsersFiles() {
    job.killAt("mark", 1, "old", false);
    write(job, USERS);
    job.run("old", false);
    job.run("new", true);
    assertThat(job.shown()).isEqualTo(withUsers("new"));
  }

  @Test
  void mendingDoesNotAdoptEvenAFileThatIsNamedLikeItsOwn() {
    job = new ToyJob(job.folder, ToyJob.MENDING);
    job.run("old", false);
    write(job, Map.of("table/copy.part", "mine"));
    job.run("old", false);
    job.run("new", true);
    assertThat(job.shown()).containsKey("table/copy.part").doesNotContainKey("table/old.part");
  }

  @Test
  void resultWithoutARecordLosesOnlyItsOwnFiles() {
    write(job, withUsers("old"));
    job.run("new", true);
    assertThat(job.shown()).isEqualTo(withUsers("new"));
  }

  @Test
  void folderInPlaceOfAnOldFileStays() throws IOException {
    job.run("old", false);
    Files.delete(job.folder.resolve("old.tif"));
    write(job, Map.of("old.tif/notes.txt", "mine"));
    job.run("new", true);
    assertThat(job.shown()).containsKey("old.tif/notes.txt");
  }

  @Test
  void folderInPlaceOfANewFileIsRefusedWhileTheOldResultIsWhole() {
    job.run("old", false);
    write(job, Map.of("new.tif/notes.txt", "mine"));
    assertRefused("new", true, "new.tif");
  }

  @Test
  void twoResultsShareAFolder() {
    job.run("old", false);
    ResultFolder.run(
        job.place(true),
        ResultKind.of("other", "", ""),
        new Plan(new TreeMap<>(), "plan"),
        new Journal(line -> {}),
        out -> {
          ToyJob.STORAGE.writeText(Storage.child(out.claim(List.of("b.tif")), "b.tif"), "b");
          return true;
        });
    assertThat(job.shown()).containsAllEntriesOf(result("old"));
    job.run("new", true);
    assertThat(job.shown()).containsAllEntriesOf(result("new")).containsKey("b.tif").hasSize(5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../kept",
        "..",
        ".",
        "",
        "table/..",
        "table/../../kept",
        "ROOT/kept",
        "file:ROOT/kept"
      })
  void recordThatNamesAPathOutsideIsRefused(String path) {
    Path kept = Texts.write(root.resolve("kept"), "mine");
    job.run("old", false);
    write(
        job, Map.of(RECORD, record(job).replace("old.tif", path.replace("ROOT", root.toString()))));
    assertRefused("new", true, "toy.json is damaged");
    assertThat(kept).exists();
  }

  @Test
  void recordWithAPathForAPlanOrWithoutItsPartsIsRefused() {
    job.run("old", false);
    for (String text : List.of(record(job).replace("\"old\"", "\"../../..\""), "{}", "{\"sta")) {
      write(job, Map.of(RECORD, text));
      assertRefused("new", true, "toy.json is damaged");
    }
  }
}
