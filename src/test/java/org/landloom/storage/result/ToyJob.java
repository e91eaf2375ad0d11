package org.landloom.storage.result;

import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.landloom.run.Journal;
import org.landloom.storage.DyingStore;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;
import org.landloom.testing.Texts;

/**
 * A job on a {@link DyingStore}. It makes one part, and from that a file named by its plan, a
 * folder of files, a tree, and last a mark. Each file holds the name of the plan.
 */
final class ToyJob {
  static final Storage STORAGE = DyingStore.storage();
  static final ResultKind KIND = kind(false);
  static final ResultKind MENDING = kind(true);

  final Path folder;

  /** The plans for which the part was made, and not found. */
  final List<String> made = new ArrayList<>();

  /** What the folder showed when the job last began its work. */
  Map<String, String> found = Map.of();

  private final ResultKind kind;

  ToyJob(Path folder, ResultKind kind) {
    this.folder = folder;
    this.kind = kind;
  }

  private static ResultKind kind(boolean mends) {
    return new ResultKind(
        "toy", "toy", "mark", "mark|table|tree|\\w+\\.tif", mends, Map.of("table", "\\w+\\.part"));
  }

  /** Returns the whole result of a plan, by path. */
  static Map<String, String> result(String plan) {
    return Map.of(
        plan + ".tif", plan, "table/" + plan + ".part", plan, "tree/deep/leaf", plan, "mark", plan);
  }

  /** Returns the files that are not hidden, by path. */
  Map<String, String> shown() {
    Map<String, String> files = new TreeMap<>();
    Texts.tree(folder).forEach((name, file) -> files.put(name, Texts.read(file)));
    files.keySet().removeIf(name -> name.startsWith(".") || name.contains("/."));
    return files;
  }

  OutputPlace place(boolean overwrite) {
    return new OutputPlace(STORAGE, STORAGE.path("dying://" + folder), overwrite);
  }

  void run(String plan, boolean overwrite) {
    Journal journal = new Journal(line -> {});
    ResultFolder.run(
        place(overwrite), kind, new Plan(new TreeMap<>(), plan), journal, out -> write(out, plan));
    journal.delivered();
  }

  /** Runs with only so many changes allowed, and tells whether it came to its end. */
  boolean survives(int steps, String plan, boolean overwrite) {
    boolean ended = DyingStore.survives(steps, () -> run(plan, overwrite));
    DyingStore.bury(folder);
    return ended;
  }

  /** Runs until just before it has written a file of this name so many times. */
  void killAt(String name, int times, String plan, boolean overwrite) {
    DyingStore.killedAt(name, times, () -> catchThrowable(() -> run(plan, overwrite)));
    DyingStore.bury(folder);
  }

  private boolean write(ResultFolder out, String plan) {
    found = shown();
    WorkFolder work = out.work();
    if (!work.receipts(String.class).containsKey("one")) {
      STORAGE.writeText(work.file("one.bin"), plan);
      work.save("one", plan, List.of("one.bin"));
      made.add(plan);
    }
    String part = STORAGE.readText(work.file("one.bin"));
    org.apache.hadoop.fs.Path target = out.claim(List.of(plan + ".tif", "table", "tree", "mark"));
    for (String name :
        List.of(plan + ".tif", "table/" + plan + ".part", "tree/deep/leaf", "mark")) {
      STORAGE.writeText(Storage.child(target, name), part);
    }
    return true;
  }
}
