package org.landloom.scene.sensor;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.RasterFile;
import org.landloom.format.netcdf.ScientificFile;
import org.landloom.format.tiff.GeoKeys;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.scene.Scaling;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/** Reads a MODIS tile in HDF4, or a NetCDF file in longitude and latitude, such as Copernicus's. */
final class ScientificScene {
  private static final String CORNER = "=\\(([-\\d.]+),([-\\d.]+)\\)";
  private static final Pattern MODIS_GRID =
      Pattern.compile(
          "UpperLeftPointMtrs"
              + CORNER
              + "\\s*LowerRightMtrs"
              + CORNER
              + "\\s*Projection=GCTP_SNSOID\\s*ProjParams=\\(([\\d.]+)");

  private final Path path;
  private final ScientificFile file;
  private final SensorOptions options;

  private ScientificScene(Path path, ScientificFile file, SensorOptions options) {
    this.path = path;
    this.file = file;
    this.options = options;
  }

  static boolean isScientific(String name) {
    return name.matches("(?i)[^.].*\\.(hdf|nc4?)");
  }

  static List<Observation> read(Storage storage, Path path, SensorOptions options) {
    try (ScientificFile file = new ScientificFile(storage.open(path))) {
      return new ScientificScene(path, file, options).read();
    }
  }

  private List<Observation> read() {
    SortedMap<Integer, Observation> steps = new TreeMap<>();
    for (String image : file.images()) {
      Meaning.of(image.substring(image.lastIndexOf('/') + 1))
          .ifPresent(
              meaning -> {
                RasterFile.Layout layout = file.raster(image).layout();
                Layer.Source source =
                    new Layer.Source(
                        new FileLocation(path, null), image, frame(image, layout), true);
                List<LocalDate> dates = dates(image, layout.channels());
                for (int step = 0; step < layout.channels(); step++) {
                  Layer layer =
                      meaning.layer(
                          source,
                          step,
                          layout.type(),
                          declared(image),
                          options.scaling(),
                          valid(image));
                  steps.merge(
                      step,
                      new Observation(
                          path + "#" + step,
                          path,
                          meaning.sensor().replace(GeoTiffLayers.PLAIN, "NetCDF"),
                          dates.isEmpty() ? null : dates.get(step),
                          new TreeMap<>(Map.of(meaning.name(), layer)),
                          layout.channels() > 1),
                      Observation::plus);
                }
              });
    }
    if (steps.isEmpty()) {
      throw new BadInputException(
          "%s has no layer of MOD09, MOD13 or Copernicus Global Land, and none named like red or ndvi. Convert the right one with gdal_translate."
              .formatted(Storage.display(path)));
    }
    return List.copyOf(steps.values());
  }

  private double first(String image, String attribute, double otherwise) {
    return DoubleStream.of(file.numbers(image, attribute)).findFirst().orElse(otherwise);
  }

  private @Nullable Scaling declared(String image) {
    Scaling scaling = new Scaling(first(image, "scale_factor", 1), first(image, "add_offset", 0));
    return scaling.equals(Scaling.NONE) ? null : scaling;
  }

  private Layer.Valid valid(String image) {
    double[] range = file.numbers(image, "valid_range");
    return (range.length == 2 ? new Layer.Valid(range[0], range[1], Double.NaN) : Layer.Valid.ALL)
        .without(first(image, "_FillValue", first(image, "missing_value", Double.NaN)));
  }

  private Frame frame(String image, RasterFile.Layout layout) {
    // All grids of a MODIS tile have the same corners.
    Matcher modis = MODIS_GRID.matcher(file.text("StructMetadata.0").orElse(""));
    if (modis.find()) {
      double[] values =
          IntStream.rangeClosed(1, 5)
              .mapToDouble(group -> NumberUtils.toDouble(modis.group(group)))
              .toArray();
      return new Frame(
          new Grid(
              values[0],
              values[1],
              (values[2] - values[0]) / layout.columns(),
              (values[1] - values[3]) / layout.rows(),
              layout.columns(),
              layout.rows()),
          GeoKeys.sinusoidal(values[4]));
    }
    double[] east = centres(image, 0, "(?i)lon.*");
    double[] north = centres(image, 1, "(?i)lat.*");
    double width = (east[east.length - 1] - east[0]) / (east.length - 1);
    double height = Math.abs(north[north.length - 1] - north[0]) / (north.length - 1);
    return new Frame(
        new Grid(
            east[0] - width / 2,
            Math.max(north[0], north[north.length - 1]) + height / 2,
            width,
            height,
            east.length,
            north.length),
        Crs.WGS84);
  }

  private double[] centres(String image, int fromLast, String name) {
    return file.axis(image, fromLast)
        .filter(
            axis ->
                axis.name().matches(name)
                    || axis.units().startsWith(fromLast == 0 ? "degrees_e" : "degrees_n"))
        .map(ScientificFile.Axis::values)
        .filter(
            values ->
                values.length > 1 && isEven(values) && (fromLast == 1 || values[1] > values[0]))
        .orElseThrow(
            () ->
                new BadInputException(
                    Storage.display(path)
                        + " is neither a sinusoidal MODIS tile nor an even grid of latitude and"
                        + " longitude. Convert it with gdalwarp."));
  }

  private static boolean isEven(double[] values) {
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    return IntStream.range(0, values.length)
        .allMatch(i -> Math.abs(values[i] - values[0] - i * step) < Math.abs(step) / 10);
  }

  private List<LocalDate> dates(String image, int steps) {
    if (steps > 1 && options.dates().dates().size() == steps) {
      return options.dates().dates();
    }
    List<LocalDate> ofAxis = file.axis(image, 2).map(ScientificScene::times).orElse(List.of());
    if (steps > 1 && ofAxis.isEmpty()) {
      throw new BadInputException(
          "%s has %s images without dates. Give as many with --dates."
              .formatted(Storage.display(path), steps));
    }
    // A composite's nominal date is in its name; its coverage starts earlier.
    return !ofAxis.isEmpty()
        ? ofAxis
        : file
            .text("CoreMetadata.0")
            .map(text -> StringUtils.substringAfter(text, "RANGEBEGINNINGDATE"))
            .flatMap(Dates::within)
            .or(() -> Dates.within(path.getName()))
            .or(() -> file.text("time_coverage_start").flatMap(Dates::parse))
            .stream()
            .toList();
  }

  private static List<LocalDate> times(ScientificFile.Axis axis) {
    try {
      ucar.nc2.time.CalendarDateUnit unit = ucar.nc2.time.CalendarDateUnit.of(null, axis.units());
      return DoubleStream.of(axis.values())
          .mapToObj(
              value ->
                  LocalDate.ofInstant(
                      Instant.ofEpochMilli(unit.makeCalendarDate(value).getMillis()),
                      ZoneOffset.UTC))
          .toList();
    } catch (IllegalArgumentException notATime) {
      return List.of();
    }
  }
}
