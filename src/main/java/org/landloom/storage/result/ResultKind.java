package org.landloom.storage.result;

import java.util.Map;

/**
 * A job's place among those that share a folder. Each clears only the result of its own name.
 *
 * @param job whose unfinished work is kept apart from that of other jobs with this result
 * @param mark with {@code firstNames}: the first release kept no record of its files. If a folder
 *     has the file {@code mark}, the names that match are taken for its result.
 * @param mends true if its receipts outlast the run, so that another can mend or add to the result
 * @param folders for each of its folders of files, a pattern of the names that it writes there.
 *     Anything else in such a folder is the user's.
 */
public record ResultKind(
    String name,
    String job,
    String mark,
    String firstNames,
    boolean mends,
    Map<String, String> folders) {
  /** Returns the kind of a result that only one job makes, and makes at once. */
  public static ResultKind of(String name, String mark, String firstNames) {
    return new ResultKind(name, name, mark, firstNames, false, Map.of());
  }
}
