package org.landloom.analysis.phenology;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;
import org.landloom.storage.result.ResultKind;

/**
 * The file {@code phenology.json}, which is written last and marks a finished run.
 *
 * @param index what was fitted
 * @param rasters none for a run on series
 * @param quietMonth see {@link Census#quietMonth}
 * @param settings every key under {@code phenology} that shaped the result
 */
public record RunRecord(
    int format,
    String method,
    String index,
    List<Raster> rasters,
    int quietMonth,
    SortedMap<String, String> settings)
    implements Serializable {
  /** The version of a run's files. */
  public static final int FORMAT = 1;

  /** The file's name. */
  public static final String FILE = "phenology.json";

  /** The raster of each pixel's first, second or later season of a year. */
  public record Raster(int year, int season) implements Comparable<Raster>, Serializable {
    /** Returns its file's name. */
    public String file() {
      return "seasons_" + year + (season == 1 ? "" : "_" + season) + ".tif";
    }

    @Override
    public int compareTo(Raster other) {
      return year == other.year
          ? Integer.compare(season, other.season)
          : Integer.compare(year, other.year);
    }
  }

  /** Describes a run. */
  public static RunRecord of(
      RunSettings settings, String index, List<Raster> rasters, int quietMonth) {
    return new RunRecord(
        FORMAT,
        settings.phenology().fit().method().label(),
        index,
        rasters,
        quietMonth,
        settings.recorded());
  }

  /**
   * Returns the kind of a run's result. Each replaces the other's, but never its unfinished work.
   */
  public static ResultKind kind(String job) {
    return new ResultKind(
        "phenology",
        job,
        FILE,
        "phenology\\.json|status\\.csv|seasons\\.(csv|tpa|ndx|parquet)|seasons_\\d+(_\\d+)?\\.tif",
        false,
        Map.of("seasons.parquet", "[\\d-]+\\.parquet"));
  }

  /** Reads the record in a folder, or throws {@link BadInputException}. */
  public static RunRecord read(Storage storage, Path folder) {
    Path file = new Path(folder, FILE);
    if (!storage.existing(folder).isDirectory() || storage.status(file).isEmpty()) {
      throw new BadInputException(
          Storage.display(folder)
              + " is not a finished run: it has no "
              + FILE
              + ". Give the --out of landloom phenology.");
    }
    RunRecord run = Json.parse(Storage.display(file), storage.readText(file), RunRecord.class);
    if (run.format > FORMAT) {
      throw new BadInputException(
          Storage.display(folder) + " was written by a later landloom. Upgrade to read it.");
    } else if (run.format < 1
        || run.quietMonth < 1
        || run.quietMonth > 12
        || ObjectUtils.anyNull(run.method, run.index, run.rasters)) {
      throw new BadInputException(
          Storage.display(file) + " is damaged. Run landloom phenology again.");
    }
    return run;
  }

  /** Writes the record into a folder. */
  public void write(Storage storage, Path folder) {
    storage.writeText(new Path(folder, FILE), Json.document(this));
  }
}
