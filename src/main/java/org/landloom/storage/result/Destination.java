package org.landloom.storage.result;

import java.io.Serializable;
import java.util.Collection;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.landloom.run.Settings;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/**
 * Where a job's result goes, as the user said it.
 *
 * @param settings those that the user set and that shape the result, to be recorded with it
 */
public record Destination(String path, boolean overwrite, SortedMap<String, String> settings)
    implements Serializable {
  /** Reads the key of a job's {@code --out}, and what is set in some sections. */
  public static Destination from(Settings settings, String key, String... sections) {
    SortedMap<String, String> set = new TreeMap<>();
    for (String section : sections) {
      settings.section(section).forEach((name, value) -> set.put(section + "." + name, value));
    }
    // The budget changes how the work is divided, and never the result.
    set.keySet()
        .removeIf(
            name ->
                name.equals(key)
                    || name.equals("labels.broadcast-budget")
                    || !settings.isSet(name));
    return new Destination(settings.text(key, "--out"), settings.flag("overwrite"), set);
  }

  /** Returns it on the file systems. */
  public OutputPlace on(Storage storage) {
    return new OutputPlace(storage, storage.path(path), overwrite);
  }

  /** Returns the plan of a run on some files; see {@link Plan#identify}. */
  public Plan plan(Storage storage, Collection<Path> files, Object... rest) {
    return new Plan(settings, Plan.identify(storage, files, rest));
  }
}
