package org.landloom.scene.input;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.format.RasterFile;
import org.landloom.format.netcdf.ScientificFile;
import org.landloom.format.tiff.GeoKeys;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.scene.Acquisition;
import org.landloom.scene.Band;
import org.landloom.scene.BandSource;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.scene.sensor.ValidValues;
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
  private final SceneOptions options;

  private ScientificScene(Path path, ScientificFile file, SceneOptions options) {
    this.path = path;
    this.file = file;
    this.options = options;
  }

  static boolean isScientific(String name) {
    return name.matches("(?i)[^.].*\\.(hdf|nc4?)");
  }

  static List<Scene> read(Storage storage, Path path, SceneOptions options) {
    try (ScientificFile file = new ScientificFile(storage.open(path))) {
      return new ScientificScene(path, file, options).read();
    }
  }

  private List<Scene> read() {
    List<Scene> parts = new ArrayList<>();
    for (String image : file.images()) {
      BandNames.whole(image.substring(image.lastIndexOf('/') + 1), Sensor.UNKNOWN)
          .filter(
              type ->
                  type.kind() != SensorBand.Kind.UNUSED && type.kind() != SensorBand.Kind.PICTURE)
          .ifPresent(type -> parts.addAll(scenes(image, type)));
    }
    if (parts.isEmpty()) {
      throw new BadInputException(
          "%s has no layer of MOD09, MOD13 or Copernicus Global Land, and none named like red or ndvi. Convert each, and give the right one with its name in --bands: %s"
              .formatted(
                  Storage.display(path),
                  Advice.toGeoTiff(Storage.display(path), "gdal_translate", "-sds")));
    }
    return SceneParts.join(parts);
  }

  /** Returns one variable, as a scene for each of its dates. */
  private List<Scene> scenes(String image, SensorBand type) {
    RasterFile.Layout layout = file.raster(image).layout();
    BandSource source =
        new BandSource(
            new FileLocation(path, null), image, frame(image, layout), layout.type(), true);
    List<LocalDate> dates = dates(image, layout.channels());
    DeclaredValues values =
        new DeclaredValues(layout.type(), false, name -> file.numbers(image, name));
    Scaling declared = DeclaredValues.ofBand(values.scaling(), type);
    ValidValues valid =
        (type.isMeasure() ? values.narrow(type.valid(), declared) : type.valid())
            .without(fill(image, layout.type()));
    List<Scene> scenes = new ArrayList<>();
    for (int step = 0; step < layout.channels(); step++) {
      Scene scene =
          new Scene(
              ProductName.of(path.getName()),
              path,
              type.sensor(),
              new Acquisition(null, null, null, null, null),
              List.of(Band.of(type, source, step, declared, valid)),
              0);
      scenes.add(
          layout.channels() > 1
              ? SceneParts.ofStack(scene, step, dates)
              : dates.isEmpty() ? scene : scene.on(dates.get(0)));
    }
    return scenes;
  }

  /** Returns the first value for missing pixels that a cell can have, or NaN. */
  private double fill(String image, SampleType type) {
    return Stream.of(file.numbers(image, "_FillValue"), file.numbers(image, "missing_value"))
        .flatMapToDouble(DoubleStream::of)
        .filter(type::holds)
        .map(type::asStored)
        .findFirst()
        .orElse(Double.NaN);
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
                        + " longitude. Convert it with: "
                        + Advice.layerToGeoTiff(Storage.display(path), image, "gdalwarp")));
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
