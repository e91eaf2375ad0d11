package org.landloom.format.tiff;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;

/**
 * A CRS as GeoTIFF's numbered keys. Beside EPSG codes, it knows the projections that rasters of
 * land come in without one: MODIS's sinusoidal, Albers, Lambert's two, and transverse Mercator.
 */
public final class GeoKeys {
  private static final int MODEL = 1024;
  private static final int RASTER = 1025;
  private static final int GEOGRAPHIC = 2048;
  private static final int DATUM = 2050;
  private static final int MAJOR_AXIS = 2057;
  private static final int MINOR_AXIS = 2058;
  private static final int FLATTENING = 2059;
  private static final int PROJECTED = 3072;
  private static final int METHOD = 3075;
  private static final int UNIT = 3076;
  private static final int METRE = 9001;
  private static final int USER_DEFINED = 32_767;

  /** A parameter of WKT, and the keys that may hold it, the one to write first. */
  private record Parameter(String name, List<Integer> keys) {
    Parameter(String name, Integer... keys) {
      this(name, List.of(keys));
    }
  }

  private record Method(int code, String name, List<Parameter> parameters) {
    Method(int code, String name, Parameter... own) {
      this(
          code,
          name,
          Stream.concat(
                  Stream.of(own),
                  Stream.of(
                      new Parameter("false_easting", 3082, 3086),
                      new Parameter("false_northing", 3083, 3087)))
              .toList());
    }
  }

  private static final Parameter FIRST_PARALLEL = new Parameter("standard_parallel_1", 3078);
  private static final Parameter SECOND_PARALLEL = new Parameter("standard_parallel_2", 3079);
  private static final List<Method> METHODS =
      List.of(
          new Method(
              1,
              "Transverse_Mercator",
              new Parameter("central_meridian", 3080),
              new Parameter("latitude_of_origin", 3081),
              new Parameter("scale_factor", 3092)),
          new Method(
              8,
              "Lambert_Conformal_Conic_2SP",
              FIRST_PARALLEL,
              SECOND_PARALLEL,
              new Parameter("central_meridian", 3084, 3080),
              new Parameter("latitude_of_origin", 3085, 3081)),
          new Method(
              10,
              "Lambert_Azimuthal_Equal_Area",
              new Parameter("longitude_of_center", 3088, 3080),
              new Parameter("latitude_of_center", 3089, 3081)),
          new Method(
              11,
              "Albers_Conic_Equal_Area",
              FIRST_PARALLEL,
              SECOND_PARALLEL,
              new Parameter("central_meridian", 3080, 3084, 3088),
              new Parameter("latitude_of_origin", 3081, 3085, 3089)),
          new Method(24, "Sinusoidal", new Parameter("central_meridian", 3088, 3080)));

  private final Map<Integer, Number> keys = new TreeMap<>();

  private GeoKeys() {}

  /** Reads the keys from a file's two tags. Texts are left out. */
  static GeoKeys read(int[] directory, double[] doubles) {
    GeoKeys read = new GeoKeys();
    for (int at = 4; at + 3 < directory.length; at += 4) {
      if (directory[at + 1] == 0) {
        read.keys.put(directory[at], directory[at + 3]);
      } else if (directory[at + 1] == 34_736 && directory[at + 3] < doubles.length) {
        read.keys.put(directory[at], doubles[directory[at + 3]]);
      }
    }
    return read;
  }

  /** Returns the keys of an EPSG code, or of a definition that {@link #crs} returned. */
  static GeoKeys of(Crs crs) {
    GeoKeys made = new GeoKeys();
    made.keys.put(MODEL, crs.isGeographic() ? 2 : 1);
    made.keys.put(RASTER, 1);
    if (crs.epsg().isPresent()) {
      made.keys.put(crs.isGeographic() ? GEOGRAPHIC : PROJECTED, crs.epsg().getAsInt());
      return made;
    }
    String wkt = crs.definition();
    Method method =
        METHODS.stream()
            .filter(known -> wkt.contains("PROJECTION[\"" + known.name() + "\"]"))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "A GeoTIFF cannot be written in the CRS "
                            + crs
                            + ". Choose an EPSG code with --crs."));
    made.keys.putAll(
        Map.of(
            PROJECTED,
            USER_DEFINED,
            3074,
            USER_DEFINED,
            METHOD,
            method.code(),
            UNIT,
            METRE,
            2054,
            9102));
    method
        .parameters()
        .forEach(
            parameter ->
                made.keys.put(
                    parameter.keys().get(0), number(wkt, "\"" + parameter.name() + "\",")));
    if (wkt.contains("GEOGCS[\"EPSG ")) {
      made.keys.put(GEOGRAPHIC, (int) number(wkt, "GEOGCS[\"EPSG "));
    } else {
      double radius = number(wkt, "\"sphere\",");
      made.keys.putAll(
          Map.of(
              GEOGRAPHIC,
              USER_DEFINED,
              DATUM,
              USER_DEFINED,
              2056,
              USER_DEFINED,
              MAJOR_AXIS,
              radius,
              MINOR_AXIS,
              radius));
    }
    return made;
  }

  private static double number(String wkt, String before) {
    return Double.parseDouble(
        StringUtils.substringAfter(wkt, before).replaceFirst("[^-\\d.].*", ""));
  }

  /** Returns MODIS's projection, on a sphere of this radius. */
  public static Crs sinusoidal(double radius) {
    GeoKeys made = new GeoKeys();
    made.keys.putAll(Map.of(MODEL, 1, METHOD, 24, MAJOR_AXIS, radius, MINOR_AXIS, radius));
    return made.crs().orElseThrow();
  }

  private double value(int key, double otherwise) {
    return keys.getOrDefault(key, otherwise).doubleValue();
  }

  private int code(int key) {
    int code = (int) value(key, 0);
    return code < USER_DEFINED ? code : 0;
  }

  /** Tells whether a tie point means a pixel's centre, and not its corner. */
  boolean isPixelAPoint() {
    return code(RASTER) == 2;
  }

  /** Returns the CRS, if the keys give one that can be understood without a guess. */
  Optional<Crs> crs() {
    if (code(PROJECTED) > 0) {
      return Optional.of(Crs.epsg(code(PROJECTED)));
    } else if (code(MODEL) == 2) {
      return geographic() > 0 ? Optional.of(Crs.epsg(geographic())) : Optional.empty();
    } else if (geographic() == 4326
        && code(3074) > 16_000
        && code(3074) <= 16_160
        && value(UNIT, METRE) == METRE) {
      return Optional.of(Crs.epsg(code(3074) + 16_600));
    }
    Optional<Method> method =
        METHODS.stream().filter(known -> known.code() == code(METHOD)).findFirst();
    Optional<String> datum = datum();
    if (method.isEmpty() || datum.isEmpty() || value(UNIT, METRE) != METRE) {
      return Optional.empty();
    }
    String parameters =
        method.get().parameters().stream()
            .map(
                parameter ->
                    "PARAMETER[\"%s\",%s],"
                        .formatted(
                            parameter.name(),
                            Text.number(
                                parameter.keys().stream()
                                    .filter(keys::containsKey)
                                    .findFirst()
                                    .map(key -> value(key, 0))
                                    .orElse(parameter.name().equals("scale_factor") ? 1.0 : 0.0))))
            .collect(Collectors.joining());
    return Optional.of(
        new Crs(
            "PROJCS[\"%1$s\",GEOGCS[%2$s,PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]],PROJECTION[\"%1$s\"],%3$sUNIT[\"metre\",1]]"
                .formatted(method.get().name(), datum.get(), parameters)));
  }

  private int geographic() {
    if (code(GEOGRAPHIC) > 0) {
      return code(GEOGRAPHIC);
    } else if (code(DATUM) > 6000) {
      return code(DATUM) - 2000;
    }
    boolean wgs84 =
        code(2056) == 7030
            || (value(MAJOR_AXIS, 0) == 6_378_137
                && Math.abs(value(FLATTENING, 0) - 298.257223563) < 1e-5);
    return wgs84 ? 4326 : 0;
  }

  /**
   * Only datums within a metre or two of WGS 84, and spheres, which carry its coordinates as they
   * are.
   */
  private Optional<String> datum() {
    double radius = value(MAJOR_AXIS, 0);
    if (Set.of(4326, 4258, 4269, 4283).contains(geographic())) {
      return Optional.of(
          "\"EPSG %s\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]]"
              .formatted(geographic()));
    }
    return radius > 0 && value(MINOR_AXIS, radius) == radius && value(FLATTENING, 0) == 0
        ? Optional.of(
            "\"unknown\",DATUM[\"unknown\",SPHEROID[\"sphere\",%s,0]]"
                .formatted(Text.number(radius)))
        : Optional.empty();
  }

  void writeTo(TiffDirectory tags) {
    IntStream.Builder directory = IntStream.builder().add(1).add(1).add(0).add(keys.size());
    List<Double> doubles = new ArrayList<>();
    keys.forEach(
        (key, value) -> {
          if (value instanceof Double number) {
            directory.add(key).add(34_736).add(1).add(doubles.size());
            doubles.add(number);
          } else {
            directory.add(key).add(0).add(1).add(value.intValue());
          }
        });
    tags.shorts(34_735, directory.build().toArray());
    if (!doubles.isEmpty()) {
      tags.doubles(34_736, doubles.stream().mapToDouble(Double::doubleValue).toArray());
    }
  }
}
