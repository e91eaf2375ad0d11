package org.landloom.cli.analysis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that read scenes of any sensor. */
final class SceneFlags {
  @Option(
      names = "--input",
      descriptionKey = "scenes.input",
      arity = "1..*",
      paramLabel = "PATH",
      order = 1,
      description =
          "Landsat, MODIS, Sentinel-2, NetCDF or GeoTIFF scenes; or folders, globs or lists. For"
              + " phenology, also series in CSV or TIMESAT files.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--bands",
      descriptionKey = "scenes.bands",
      paramLabel = "blue,green,red,nir",
      order = 20,
      description = "The bands of a stack, in order.")
  @Nullable String bands;

  @Option(
      names = "--scale",
      descriptionKey = "scenes.scale",
      paramLabel = "FACTOR",
      order = 21,
      description = "For a stack: reflectance = value x scale + offset.")
  @Nullable String scale;

  @Option(
      names = "--offset",
      descriptionKey = "scenes.offset",
      paramLabel = "NUMBER",
      order = 22,
      description = "See --scale.")
  @Nullable String offset;

  @Option(
      names = "--no-data",
      descriptionKey = "scenes.no-data",
      paramLabel = "VALUE|none",
      order = 22,
      description = "The only value of missing pixels, in place of the files' own.")
  @Nullable String noData;

  @Option(
      names = "--dates",
      descriptionKey = "scenes.dates",
      paramLabel = "FILE|DATE,...",
      order = 23,
      description = "The dates of a stack's bands, or of the scenes in order.")
  @Nullable String dates;

  @Option(
      names = "--period",
      descriptionKey = "scenes.period",
      paramLabel = "PERIOD",
      order = 24,
      description = "Combine the scenes of each day (the default), month, year, or days like 10d.")
  @Nullable String period;

  @Option(
      names = "--combine",
      descriptionKey = "scenes.combine",
      paramLabel = "mosaic|median",
      order = 25,
      description = "By default a mosaic for a day, else the median.")
  @Nullable String combine;

  @Option(
      names = "--area",
      descriptionKey = "area.path",
      paramLabel = "FILE",
      order = 26,
      description = "Read only what lies in these polygons.")
  @Nullable String area;

  @Option(
      names = "--crs",
      descriptionKey = "scenes.crs",
      paramLabel = "EPSG:CODE",
      order = 27,
      description = "Of the results; by default the earliest scene's.")
  @Nullable String crs;

  @Option(
      names = "--resolution",
      descriptionKey = "scenes.resolution",
      paramLabel = "SIZE",
      order = 28,
      description = "Of the results, in the unit of their CRS.")
  @Nullable String resolution;
}
