package org.landloom.storage.result;

import java.util.Arrays;
import java.util.Collection;
import java.util.SortedMap;
import java.util.TreeSet;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.storage.Checksum;
import org.landloom.storage.Storage;

/**
 * What a run sets out to make. A run takes up the work of another only if their ids are the same.
 *
 * @param settings for people to read
 */
public record Plan(SortedMap<String, String> settings, String id) {
  /**
   * Returns an id that changes with the size or the time of any input file, and with the text of
   * any of the {@code rest}.
   */
  public static String identify(Storage storage, Collection<Path> files, Object... rest) {
    StringBuilder text = new StringBuilder(Arrays.toString(rest));
    for (Path path : new TreeSet<>(files)) {
      FileStatus file = storage.existing(path);
      text.append('\n')
          .append(path)
          .append(' ')
          .append(file.getLen())
          .append(' ')
          .append(file.getModificationTime());
    }
    return Checksum.ofText(text.toString()).substring(0, 16);
  }
}
