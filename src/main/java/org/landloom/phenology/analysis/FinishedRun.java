package org.landloom.phenology.analysis;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.landloom.phenology.RunRecord;
import org.landloom.phenology.fit.Parameter;
import org.landloom.raster.Frame;
import org.landloom.raster.GeoTiffFile;
import org.landloom.raster.Window;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;

/**
 * One season of each year in a finished run on rasters.
 *
 * @param name what to call it in tables
 */
record FinishedRun(
    String name, Path folder, RunRecord record, List<RunRecord.Raster> rasters, Frame frame)
    implements Serializable {
  /**
   * Opens runs. They are named after their folders, with as much of the path as tells them apart.
   */
  static List<FinishedRun> open(Storage storage, List<String> typed, int season) {
    List<Path> folders = typed.stream().map(storage::path).toList();
    boolean distinct = folders.stream().map(Path::getName).distinct().count() == folders.size();
    return IntStream.range(0, typed.size())
        .mapToObj(
            i ->
                open(
                    storage,
                    distinct ? folders.get(i).getName() : typed.get(i),
                    folders.get(i),
                    season))
        .toList();
  }

  private static FinishedRun open(Storage storage, String name, Path folder, int season) {
    RunRecord record = RunRecord.read(storage, folder);
    List<RunRecord.Raster> rasters =
        record.rasters().stream().filter(raster -> raster.season() == season).toList();
    if (record.rasters().isEmpty()) {
      throw new BadInputException(
          Storage.display(folder)
              + " is a run on series, which have no place on a map. Its seasons are all in"
              + " seasons.csv.");
    } else if (rasters.isEmpty()) {
      throw new BadInputException(
          "%s has no season %s in any year. Run it with --seasons auto, or leave out --season."
              .formatted(Storage.display(folder), season));
    }
    try (ByteSource source = storage.open(new Path(folder, rasters.get(0).file()))) {
      GeoTiffFile file = new GeoTiffFile(source);
      return new FinishedRun(name, folder, record, rasters, new Frame(file.grid(), file.crs()));
    }
  }

  /** Returns its name with its index and method. */
  String described() {
    return "%s (%s, %s)".formatted(name, record.index(), record.method());
  }

  /** Returns some parameters within one tile of a raster, with NaN where there is no season. */
  float[][] read(
      Storage storage, RunRecord.Raster raster, Window window, List<Parameter> parameters) {
    try (ByteSource source = storage.open(new Path(folder, raster.file()))) {
      GeoTiffFile file = new GeoTiffFile(source);
      if (!file.grid().matches(frame.grid()) || file.layout().channels() < Parameter.ALL.size()) {
        throw new BadInputException(
            source.name() + " is not as the run wrote it. Run landloom phenology again.");
      }
      return file.read(window, parameters.stream().map(Parameter::position).toList()).stream()
          .map(pixels -> pixels.toFloats(1, 0, Double.NaN))
          .toArray(float[][]::new);
    }
  }
}
