package org.landloom.cli.analysis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how seasons are found. */
final class FitFlags {
  @Option(
      names = "--index",
      descriptionKey = "phenology.index",
      paramLabel = "ndvi|evi|ndwi",
      order = 3,
      description = "What to fit; by default the index that the input has, else NDVI.")
  @Nullable String index;

  @Option(
      names = "--threshold",
      descriptionKey = "phenology.threshold",
      paramLabel = "SHARE",
      order = 4,
      description = "A season starts and ends at this share of its height; by default 0.3.")
  @Nullable String threshold;

  @Option(
      names = "--level",
      descriptionKey = "phenology.level",
      paramLabel = "VALUE",
      order = 5,
      description = "Or at this value of the index.")
  @Nullable String level;

  @Option(
      names = "--seasons",
      descriptionKey = "phenology.seasons",
      paramLabel = "1|2|auto",
      order = 6,
      description = "Seasons a year; by default 1.")
  @Nullable String seasons;

  @Option(
      names = "--min-amplitude",
      descriptionKey = "phenology.min-amplitude",
      paramLabel = "VALUE",
      order = 7,
      description = "Leave out seasons with a smaller amplitude.")
  @Nullable String minAmplitude;

  @Option(
      names = "--quality",
      descriptionKey = "phenology.quality",
      arity = "1..*",
      paramLabel = "PATH|COLUMN",
      order = 8,
      description = "Flags for each sample: 0 weighs 1, 1 weighs 0.5, 2 and 3 weigh 0.2.")
  List<String> quality = new ArrayList<>();

  @Option(
      names = "--days",
      descriptionKey = "phenology.days",
      arity = "1..*",
      paramLabel = "PATH|COLUMN",
      order = 9,
      description = "The day of the year on which each sample was taken.")
  List<String> days = new ArrayList<>();

  @Option(
      names = "--columns",
      descriptionKey = "phenology.columns",
      paramLabel = "NAME,...",
      order = 10,
      description = "For a CSV file: the columns of values.")
  @Nullable String columns;

  @Option(
      names = "--series-column",
      descriptionKey = "phenology.series-column",
      paramLabel = "NAME",
      order = 11,
      description = "For a CSV file: the column that names each place.")
  @Nullable String seriesColumn;
}
