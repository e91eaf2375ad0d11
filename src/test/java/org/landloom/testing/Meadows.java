package org.landloom.testing;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.landloom.analysis.phenology.fit.Meadow;
import org.landloom.grid.Frame;

/** Stacks of synthetic seasons, whose half-height start is known in every pixel. */
public final class Meadows {
  public static final List<LocalDate> DATES = Meadow.dates(2019, 3, 16);

  private Meadows() {}

  /** A day later in each of ten columns and two days later each year. The first row is sea. */
  public static double start(int column, int year) {
    return 110 + column % 10 + 2 * (year - 2019);
  }

  public static double value(LocalDate date, int column, int row) {
    return row == 0
        ? Double.NaN
        : new Meadow(start(column, date.getYear()), 150, 10, 0.2, 0.5).at(date);
  }

  /** Writes one file, whose bands are named by their dates. */
  public static Path stack(Path file, Frame frame, Rasters.Values values) {
    return Rasters.stack(file, frame, DATES.stream().map(LocalDate::toString).toList(), values);
  }

  /** Writes a file for each date into a folder. */
  public static Path files(Path folder, Frame frame, Rasters.Values values) {
    for (int i = 0; i < DATES.size(); i++) {
      int date = i;
      Rasters.stack(
          folder.resolve("ndvi_" + DATES.get(i) + ".tif"),
          frame,
          List.of(),
          (band, column, row) -> values.at(date, column, row));
    }
    return folder;
  }

  public static Path files(Path folder, Frame frame) {
    return files(folder, frame, (date, column, row) -> value(DATES.get(date), column, row));
  }

  /** Returns the command that finds the known starts. */
  public static List<String> command(Object input, Object out) {
    return Program.words(
        "phenology", "--input", input, "--method", "dl", "--threshold", 0.5, "--out", out);
  }
}
