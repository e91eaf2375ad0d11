package org.landloom.storage.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The record of one result in a {@link ResultFolder}.
 *
 * @param plan of the last run, and likewise {@code settings}
 * @param claimed the names that this run writes
 * @param staged true if it writes them aside, because the folder has an earlier result
 * @param files what landloom has in the folder, in the order of writing; when publishing, what it
 *     is about to have
 * @param obsolete the earlier result's files, while they are being removed
 */
record Ledger(
    State state,
    String plan,
    SortedMap<String, String> settings,
    List<String> claimed,
    boolean staged,
    List<Entry> files,
    List<Entry> obsolete) {
  enum State {
    @JsonProperty("working")
    WORKING,
    /** The new result is whole, and only has to be moved into place. */
    @JsonProperty("publishing")
    PUBLISHING,
    @JsonProperty("finished")
    FINISHED
  }

  /** A file with its size, or without one a file or folder that is ours with all that it holds. */
  record Entry(String path, @Nullable Long bytes) {
    String top() {
      return StringUtils.substringBefore(path, "/");
    }

    boolean isTopFile() {
      return bytes != null && !path.contains("/");
    }
  }

  /** Returns the record of files that no plan is known of. */
  static Ledger of(List<Entry> files) {
    return new Ledger(State.FINISHED, "", new TreeMap<>(), List.of(), false, files, List.of());
  }

  /** Tells whether it has all its parts, and names nothing outside its folder. */
  boolean isSound() {
    return !ObjectUtils.anyNull(state, plan, claimed, files, obsolete)
        && plan.matches("\\w*")
        && Stream.concat(files.stream(), obsolete.stream())
            .allMatch(
                entry ->
                    entry != null
                        && entry.path != null
                        && entry.path.matches("(?!\\.\\.?(/|$))[^/:]+(/(?!\\.\\.?$)[^/]+)?"));
  }

  /** Tells whether a name in the folder is the result's, or holds any of its files. */
  boolean has(String name) {
    return files.stream().anyMatch(entry -> entry.top().equals(name));
  }

  /** A run that mends a folder of files writes only those that it had, so others are the user's. */
  Predicate<Entry> mayHaveWritten() {
    Set<String> paths = files.stream().map(Entry::path).collect(Collectors.toSet());
    return entry -> staged || paths.contains(entry.top()) || paths.contains(entry.path());
  }

  Ledger begin(Plan next) {
    return new Ledger(
        State.WORKING, next.id(), next.settings(), List.of(), false, files, List.of());
  }

  Ledger claim(List<String> names, boolean aside) {
    Set<String> own = files.stream().map(Entry::top).collect(Collectors.toSet());
    List<Entry> all = new ArrayList<>(files);
    names.stream()
        .filter(name -> !aside && !own.contains(name))
        .forEach(name -> all.add(new Entry(name, null)));
    return new Ledger(State.WORKING, plan, settings, names, aside, all, List.of());
  }

  Ledger publish(List<Entry> written) {
    return new Ledger(
        State.PUBLISHING, plan, settings, claimed, staged, written, staged ? files : List.of());
  }

  Ledger cleared() {
    return new Ledger(state, plan, settings, claimed, staged, files, List.of());
  }

  Ledger finish() {
    return new Ledger(State.FINISHED, plan, settings, claimed, false, files, List.of());
  }
}
