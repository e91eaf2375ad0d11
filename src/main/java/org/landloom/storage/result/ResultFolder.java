package org.landloom.storage.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.storage.FolderLock;
import org.landloom.storage.Json;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * The output folder of every job but the archive's. It is locked while a job runs, records what the
 * job wrote and with which settings, and never removes any other file.
 *
 * <p>A run with the {@link Plan} of a killed one goes on from its {@link WorkFolder}. Where there
 * is an earlier result, the new one is written aside, and takes its place only when it is whole. If
 * that last step is killed, the next run finishes it first.
 */
public final class ResultFolder {
  /** The hidden folder with the records and the unfinished work. */
  public static final String HIDDEN = ".landloom";

  private final Storage storage;
  private final Path path;
  private final ResultKind kind;
  private final FolderLock lock;
  private Ledger ledger;

  private ResultFolder(OutputPlace place, ResultKind kind, FolderLock lock) {
    this.storage = place.storage();
    this.path = place.path();
    this.kind = kind;
    this.lock = lock;
    this.ledger = read(storage, path, kind);
  }

  /**
   * Throws before any work if the folder cannot be used, as far as that is known without a plan.
   */
  public static void check(OutputPlace place, ResultKind kind) {
    Storage storage = place.storage();
    boolean open =
        holds(storage, place.path(), kind.name())
            && (kind.mends() || wasStopped(place, kind, read(storage, place.path(), kind)));
    place.permitting(open).checkFolder();
  }

  private static boolean wasStopped(OutputPlace place, ResultKind kind, Ledger ledger) {
    return ledger.state() != Ledger.State.FINISHED
        || place.storage().status(runningMark(place.path(), kind)).isPresent();
  }

  /** Tells whether a folder has the record of a result, finished or not. */
  public static boolean holds(Storage storage, Path folder, String name) {
    return storage.status(folder).filter(FileStatus::isDirectory).isPresent()
        && storage.fileOrSpare(record(folder, name)).isPresent();
  }

  /** Tells whether a folder has a result of this kind, finished or not, with another plan. */
  public static boolean holdsAnother(OutputPlace place, ResultKind kind, Plan plan) {
    Ledger ledger = read(place.storage(), place.path(), kind);
    return !ledger.files().isEmpty() && !ledger.plan().equals(plan.id());
  }

  /** Tells whether a run has begun in a folder, and it has no whole result of files. */
  public static boolean isUnfinished(Storage storage, Path folder, ResultKind kind) {
    Ledger ledger = read(storage, folder, kind);
    boolean whole =
        !ledger.files().isEmpty() && ledger.files().stream().allMatch(file -> file.bytes() != null);
    return ledger.state() == Ledger.State.PUBLISHING
        || (ledger.state() == Ledger.State.WORKING && !whole);
  }

  /**
   * Locks a folder of results that each stand alone, such as products or pictures. It needs no
   * record, since each appears whole under its own name, and none is ever cleared.
   */
  public static FolderLock ofItems(Storage storage, Path folder, Journal journal) {
    new OutputPlace(storage, folder, true).checkFolder();
    return new FolderLock(storage, folder, journal);
  }

  /**
   * Lets a job make its result, publishes it, and returns what the job returned.
   *
   * @throws BadInputException if the folder is in use, or holds anything but this plan's unfinished
   *     work and may not be overwritten
   */
  public static <R> R run(
      OutputPlace place,
      ResultKind kind,
      Plan plan,
      Journal journal,
      Function<ResultFolder, R> job) {
    check(place, kind);
    Storage storage = place.storage();
    try (FolderLock lock = new FolderLock(storage, place.path(), journal)) {
      ResultFolder folder = new ResultFolder(place, kind, lock);
      boolean stopped = wasStopped(place, kind, folder.ledger);
      folder.finishPublishing();
      boolean same = folder.ledger.plan().equals(plan.id());
      boolean finished = folder.ledger.state() == Ledger.State.FINISHED;
      Path running = runningMark(place.path(), kind);
      if (!same || (finished && (place.overwrite() || !kind.mends()))) {
        folder.begin(place.permitting(same && stopped), plan, same && !stopped);
      }
      if (storage.status(running).isEmpty()) {
        // Some stores replace a file by deleting it first.
        storage.writeText(running, "");
      }
      R summary = job.apply(folder);
      folder.publish();
      journal.afterDelivery(() -> storage.delete(running));
      return summary;
    }
  }

  /**
   * To the user, a run that is killed after its last file is as unfinished as any, and may be
   * repeated.
   */
  private static Path runningMark(Path folder, ResultKind kind) {
    return new Path(folder, HIDDEN + "/" + kind.name() + ".running");
  }

  private static Path record(Path folder, String name) {
    return new Path(folder, HIDDEN + "/" + name + ".json");
  }

  private static Ledger read(Storage storage, Path folder, ResultKind kind) {
    if (holds(storage, folder, kind.name())) {
      Path file = storage.fileOrSpare(record(folder, kind.name())).orElseThrow();
      Ledger ledger = Json.parse(Storage.display(file), storage.readText(file), Ledger.class);
      if (!ledger.isSound()) {
        throw new BadInputException(
            Storage.display(file) + " is damaged. Choose another --out, or remove it.");
      }
      return ledger;
    }
    boolean marked =
        !kind.mark().isEmpty() && storage.status(new Path(folder, kind.mark())).isPresent();
    return Ledger.of(
        storage.list(folder).stream()
            .filter(file -> marked && file.getPath().getName().matches(kind.firstNames()))
            .sorted(Comparator.comparing(file -> kind.mark().startsWith(file.getPath().getName())))
            .map(
                file ->
                    new Ledger.Entry(
                        file.getPath().getName(), file.isFile() ? file.getLen() : null))
            .toList());
  }

  private void save(Ledger changed) {
    lock.check();
    storage.writeText(record(path, kind.name()), Json.document(changed));
    ledger = changed;
  }

  private Path at(Path folder, Ledger.Entry entry) {
    return Storage.child(folder, entry.path());
  }

  private void begin(OutputPlace place, Plan plan, boolean afresh) {
    List<Ledger.Entry> present =
        ledger.files().stream()
            .filter(
                entry ->
                    storage
                        .status(at(path, entry))
                        .filter(found -> found.isFile() || entry.bytes() == null)
                        .isPresent())
            .toList();
    if (!place.overwrite() && !present.isEmpty()) {
      throw new BadInputException(
          Storage.display(path)
              + " is not empty: it holds an earlier result, or a part of one with other settings."
              + " Choose another --out, or add --overwrite.");
    }
    place.checkFolder();
    if (afresh) {
      storage.delete(work().path());
    }
    // A killed run, and the first release, left no list of what is in their folders.
    List<Ledger.Entry> own =
        present.stream()
            .flatMap(
                entry ->
                    entry.bytes() == null && kind.folders().containsKey(entry.path())
                        ? entries(storage.existing(at(path, entry)))
                        : Stream.of(entry))
            .toList();
    save(Ledger.of(own).begin(plan));
  }

  /** Returns the folder for the run's parts and receipts. */
  public WorkFolder work() {
    return work(ledger.plan());
  }

  private WorkFolder work(String plan) {
    return new WorkFolder(storage, new Path(path, HIDDEN + "/" + kind.job() + "/" + plan));
  }

  private Path target() {
    return ledger.staged() ? work().file("result") : path;
  }

  /** Tells whether the folder has something under a name that is not this result's. */
  public boolean isForeign(String name) {
    return !ledger.has(name) && !storage.list(Storage.child(path, name)).isEmpty();
  }

  /** Tells whether a file of the result that is being mended is shorter than it was written. */
  public boolean isCut(String name) {
    long bytes =
        storage.status(Storage.child(path, name)).map(FileStatus::getLen).orElse(Long.MAX_VALUE);
    return !ledger.staged()
        && ledger.files().stream()
            .anyMatch(
                entry ->
                    entry.path().equals(name) && entry.bytes() != null && bytes < entry.bytes());
  }

  /**
   * Records the files and folders that the job may write, and returns the folder to write them
   * into. Call it once, before writing any.
   *
   * @param names with those last by which a reader takes the result for whole
   */
  public Path claim(List<String> names) {
    boolean first = ledger.claimed().isEmpty();
    Set<String> present =
        storage.list(path).stream()
            .map(file -> file.getPath().getName())
            .collect(Collectors.toSet());
    // A result of the first release may have no record, so without one, --overwrite is taken at its
    // word.
    for (String name : first && !ledger.files().isEmpty() ? names : List.<String>of()) {
      if (present.contains(name)
          && isForeign(name)
          && storage.existing(Storage.child(path, name)).isFile()) {
        throw new BadInputException(
            "%s holds %s, which is no part of the earlier result. Move it, or choose another --out."
                .formatted(Storage.display(path), name));
      }
    }
    save(
        ledger.claim(
            names,
            first
                ? !ledger.files().isEmpty() || names.stream().anyMatch(present::contains)
                : ledger.staged()));
    return target();
  }

  /** Throws if another run has taken the folder. */
  public void checkLock() {
    lock.check();
  }

  private void publish() {
    Path target = target();
    PendingFile.removeRemnants(storage, target);
    Map<String, FileStatus> present = new HashMap<>();
    storage.list(target).forEach(file -> present.put(file.getPath().getName(), file));
    List<Ledger.Entry> written =
        ledger.claimed().stream()
            .flatMap(name -> Stream.ofNullable(present.get(name)))
            .flatMap(this::entries)
            .filter(ledger.mayHaveWritten())
            .toList();
    checkRoom(written);
    save(ledger.publish(written));
    finishPublishing();
    tidy();
  }

  /** A file cannot take a folder's place, which must be known while the old result is whole. */
  private void checkRoom(List<Ledger.Entry> written) {
    Map<String, Boolean> isFile = new HashMap<>();
    written.forEach(entry -> isFile.put(entry.top(), entry.isTopFile()));
    for (FileStatus found : storage.list(path)) {
      String name = found.getPath().getName();
      if (isFile.getOrDefault(name, found.isFile()) != found.isFile() && !ledger.has(name)) {
        throw new BadInputException(
            Storage.display(found.getPath())
                + " is in the way of the result. Move it, and run again.");
      }
    }
  }

  /** A folder of files is recorded file by file, so that what a user adds to it stays. */
  private Stream<Ledger.Entry> entries(FileStatus entry) {
    String name = entry.getPath().getName();
    if (entry.isFile()) {
      return Stream.of(new Ledger.Entry(name, entry.getLen()));
    }
    PendingFile.removeRemnants(storage, entry.getPath());
    List<FileStatus> children = storage.list(entry.getPath());
    boolean tree =
        !kind.folders().containsKey(name) && children.stream().anyMatch(FileStatus::isDirectory);
    String own = kind.folders().getOrDefault(name, ".*");
    return children.isEmpty() || tree
        ? Stream.of(new Ledger.Entry(name, null))
        : children.stream()
            .filter(child -> child.isFile() && child.getPath().getName().matches(own))
            .map(child -> new Ledger.Entry(name + "/" + child.getPath().getName(), child.getLen()));
  }

  private void finishPublishing() {
    if (ledger.state() != Ledger.State.PUBLISHING) {
      return;
    }
    if (!ledger.obsolete().isEmpty()) {
      List<Ledger.Entry> old = new ArrayList<>(ledger.obsolete());
      Collections.reverse(old);
      old.forEach(entry -> storage.delete(at(path, entry)));
      old.stream()
          .map(entry -> Storage.child(path, entry.top()))
          .distinct()
          .filter(folder -> storage.list(folder).isEmpty())
          .forEach(storage::delete);
      save(ledger.cleared());
    }
    for (Ledger.Entry entry : ledger.files()) {
      if (ledger.staged()) {
        storage.status(at(target(), entry)).ifPresent(found -> move(found, at(path, entry)));
      }
    }
    save(ledger.finish());
  }

  /** S3 moves a folder object by object, so a killed run may have left a part of it in place. */
  private void move(FileStatus source, Path place) {
    if (source.isDirectory() && storage.status(place).isPresent()) {
      storage
          .list(source.getPath())
          .forEach(child -> move(child, Storage.child(place, child.getPath().getName())));
    } else {
      storage.move(source.getPath(), place);
    }
  }

  /** Removes the work of this job, and of no other. */
  private void tidy() {
    Path own = work().path();
    if (kind.mends()) {
      storage.delete(work().file("result"));
      storage.list(own.getParent()).stream()
          .map(FileStatus::getPath)
          .filter(other -> !other.equals(own))
          .forEach(storage::delete);
    } else {
      storage.delete(own.getParent());
    }
    PendingFile.removeRemnants(storage, path);
    PendingFile.removeRemnants(storage, new Path(path, HIDDEN));
  }
}
