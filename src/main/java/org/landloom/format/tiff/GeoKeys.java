package org.landloom.format.tiff;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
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
                      new Parameter(
                          "false_easting", GeoKey.FALSE_EASTING, GeoKey.FALSE_ORIGIN_EASTING),
                      new Parameter(
                          "false_northing", GeoKey.FALSE_NORTHING, GeoKey.FALSE_ORIGIN_NORTHING)))
              .toList());
    }
  }

  private static final Parameter FIRST_PARALLEL =
      new Parameter("standard_parallel_1", GeoKey.STD_PARALLEL_1);
  private static final Parameter SECOND_PARALLEL =
      new Parameter("standard_parallel_2", GeoKey.STD_PARALLEL_2);
  private static final List<Method> METHODS =
      List.of(
          new Method(
              GeoKey.TRANSVERSE_MERCATOR,
              "Transverse_Mercator",
              new Parameter("central_meridian", GeoKey.NAT_ORIGIN_LONG),
              new Parameter("latitude_of_origin", GeoKey.NAT_ORIGIN_LAT),
              new Parameter("scale_factor", GeoKey.SCALE_AT_NAT_ORIGIN)),
          new Method(
              GeoKey.LAMBERT_CONFORMAL_CONIC_2SP,
              "Lambert_Conformal_Conic_2SP",
              FIRST_PARALLEL,
              SECOND_PARALLEL,
              new Parameter("central_meridian", GeoKey.FALSE_ORIGIN_LONG, GeoKey.NAT_ORIGIN_LONG),
              new Parameter("latitude_of_origin", GeoKey.FALSE_ORIGIN_LAT, GeoKey.NAT_ORIGIN_LAT)),
          new Method(
              GeoKey.LAMBERT_AZIMUTHAL_EQUAL_AREA,
              "Lambert_Azimuthal_Equal_Area",
              new Parameter("longitude_of_center", GeoKey.CENTER_LONG, GeoKey.NAT_ORIGIN_LONG),
              new Parameter("latitude_of_center", GeoKey.CENTER_LAT, GeoKey.NAT_ORIGIN_LAT)),
          new Method(
              GeoKey.ALBERS_EQUAL_AREA,
              "Albers_Conic_Equal_Area",
              FIRST_PARALLEL,
              SECOND_PARALLEL,
              new Parameter(
                  "central_meridian",
                  GeoKey.NAT_ORIGIN_LONG,
                  GeoKey.FALSE_ORIGIN_LONG,
                  GeoKey.CENTER_LONG),
              new Parameter(
                  "latitude_of_origin",
                  GeoKey.NAT_ORIGIN_LAT,
                  GeoKey.FALSE_ORIGIN_LAT,
                  GeoKey.CENTER_LAT)),
          new Method(
              GeoKey.SINUSOIDAL,
              "Sinusoidal",
              new Parameter("central_meridian", GeoKey.CENTER_LONG, GeoKey.NAT_ORIGIN_LONG)));

  private final Map<Integer, Number> keys = new TreeMap<>();

  private GeoKeys() {}

  /** Reads the keys from a file's two tags. Texts are left out. */
  static GeoKeys read(int[] directory, double[] doubles) {
    GeoKeys read = new GeoKeys();
    for (int at = 4; at + 3 < directory.length; at += 4) {
      if (directory[at + 1] == 0) {
        read.keys.put(directory[at], directory[at + 3]);
      } else if (directory[at + 1] == Tag.GEO_DOUBLE_PARAMS && directory[at + 3] < doubles.length) {
        read.keys.put(directory[at], doubles[directory[at + 3]]);
      }
    }
    return read;
  }

  /** Returns the keys of an EPSG code, or of a definition that {@link #crs} returned. */
  static GeoKeys of(Crs crs) {
    GeoKeys made = new GeoKeys();
    made.keys.put(
        GeoKey.MODEL_TYPE, crs.isGeographic() ? GeoKey.MODEL_GEOGRAPHIC : GeoKey.MODEL_PROJECTED);
    made.keys.put(GeoKey.RASTER_TYPE, GeoKey.PIXEL_IS_AREA);
    if (crs.epsg().isPresent()) {
      made.keys.put(
          crs.isGeographic() ? GeoKey.GEOGRAPHIC_TYPE : GeoKey.PROJECTED_CS_TYPE,
          crs.epsg().getAsInt());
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
            GeoKey.PROJECTED_CS_TYPE,
            GeoKey.USER_DEFINED,
            GeoKey.PROJECTION,
            GeoKey.USER_DEFINED,
            GeoKey.COORD_TRANS,
            method.code(),
            GeoKey.LINEAR_UNITS,
            GeoKey.METRE,
            GeoKey.ANGULAR_UNITS,
            GeoKey.DEGREE));
    method
        .parameters()
        .forEach(
            parameter ->
                made.keys.put(
                    parameter.keys().get(0), number(wkt, "\"" + parameter.name() + "\",")));
    if (wkt.contains("GEOGCS[\"EPSG ")) {
      made.keys.put(GeoKey.GEOGRAPHIC_TYPE, (int) number(wkt, "GEOGCS[\"EPSG "));
    } else {
      double radius = number(wkt, "\"sphere\",");
      made.keys.putAll(
          Map.of(
              GeoKey.GEOGRAPHIC_TYPE,
              GeoKey.USER_DEFINED,
              GeoKey.GEODETIC_DATUM,
              GeoKey.USER_DEFINED,
              GeoKey.ELLIPSOID,
              GeoKey.USER_DEFINED,
              GeoKey.SEMI_MAJOR_AXIS,
              radius,
              GeoKey.SEMI_MINOR_AXIS,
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
    return projected("Sinusoidal", parameter -> 0, radius);
  }

  /**
   * Returns one of the known projections in metres, defined as {@link #crs} defines it.
   *
   * @param name the projection's name in WKT
   * @param parameters gives the value of a parameter by its name in WKT
   * @param radius of the sphere that it lies on, or 0 for WGS 84
   */
  public static Crs projected(String name, ToDoubleFunction<String> parameters, double radius) {
    Method method =
        METHODS.stream().filter(known -> known.name().equals(name)).findFirst().orElseThrow();
    GeoKeys made = new GeoKeys();
    made.keys.putAll(
        Map.of(GeoKey.MODEL_TYPE, GeoKey.MODEL_PROJECTED, GeoKey.COORD_TRANS, method.code()));
    made.keys.putAll(
        radius > 0 ? Map.of(GeoKey.SEMI_MAJOR_AXIS, radius) : Map.of(GeoKey.GEOGRAPHIC_TYPE, 4326));
    for (Parameter parameter : method.parameters()) {
      made.keys.put(parameter.keys().get(0), parameters.applyAsDouble(parameter.name()));
    }
    return made.crs().orElseThrow();
  }

  private double value(int key, double otherwise) {
    return keys.getOrDefault(key, otherwise).doubleValue();
  }

  private int code(int key) {
    int code = (int) value(key, 0);
    return code < GeoKey.USER_DEFINED ? code : 0;
  }

  /** Tells whether a tie point means a pixel's centre, and not its corner. */
  boolean isPixelAPoint() {
    return code(GeoKey.RASTER_TYPE) == GeoKey.PIXEL_IS_POINT;
  }

  /** Returns the CRS, if the keys give one that can be understood without a guess. */
  Optional<Crs> crs() {
    if (code(GeoKey.PROJECTED_CS_TYPE) > 0) {
      return Optional.of(Crs.epsg(code(GeoKey.PROJECTED_CS_TYPE)));
    } else if (code(GeoKey.MODEL_TYPE) == GeoKey.MODEL_GEOGRAPHIC) {
      return geographic() > 0 ? Optional.of(Crs.epsg(geographic())) : Optional.empty();
    } else if (utm() > 0 && value(GeoKey.LINEAR_UNITS, GeoKey.METRE) == GeoKey.METRE) {
      return Optional.of(Crs.epsg(utm()));
    }
    Optional<Method> method =
        METHODS.stream().filter(known -> known.code() == code(GeoKey.COORD_TRANS)).findFirst();
    Optional<String> datum = datum();
    if (method.isEmpty()
        || datum.isEmpty()
        || value(GeoKey.LINEAR_UNITS, GeoKey.METRE) != GeoKey.METRE) {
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

  /**
   * Returns the EPSG code of a UTM zone on a common datum, or 0. EPSG numbers the zones from 16001,
   * and from 16101 in the south.
   */
  private int utm() {
    int zone = code(GeoKey.PROJECTION) - 16_000;
    return switch (geographic()) {
      case 4326 -> zone > 0 && zone <= 160 ? 32_600 + zone : 0;
      case 4258 -> zone >= 28 && zone <= 38 ? 25_800 + zone : 0;
      case 4269 -> zone >= 1 && zone <= 23 ? 26_900 + zone : 0;
      default -> 0;
    };
  }

  private int geographic() {
    if (code(GeoKey.GEOGRAPHIC_TYPE) > 0) {
      return code(GeoKey.GEOGRAPHIC_TYPE);
    } else if (code(GeoKey.GEODETIC_DATUM) > 6000) {
      return code(GeoKey.GEODETIC_DATUM) - 2000;
    }
    boolean wgs84 =
        code(GeoKey.ELLIPSOID) == GeoKey.WGS84_ELLIPSOID
            || (value(GeoKey.SEMI_MAJOR_AXIS, 0) == 6_378_137
                && Math.abs(value(GeoKey.INV_FLATTENING, 0) - 298.257223563) < 1e-5);
    return wgs84 ? 4326 : 0;
  }

  /**
   * Only datums within a metre or two of WGS 84, and spheres, which carry its coordinates as they
   * are.
   */
  private Optional<String> datum() {
    double radius = value(GeoKey.SEMI_MAJOR_AXIS, 0);
    if (Set.of(4326, 4258, 4269, 4283).contains(geographic())) {
      return Optional.of(
          "\"EPSG %s\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]]"
              .formatted(geographic()));
    }
    return radius > 0
            && value(GeoKey.SEMI_MINOR_AXIS, radius) == radius
            && value(GeoKey.INV_FLATTENING, 0) == 0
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
            directory.add(key).add(Tag.GEO_DOUBLE_PARAMS).add(1).add(doubles.size());
            doubles.add(number);
          } else {
            directory.add(key).add(0).add(1).add(value.intValue());
          }
        });
    tags.shorts(Tag.GEO_KEY_DIRECTORY, directory.build().toArray());
    if (!doubles.isEmpty()) {
      tags.doubles(
          Tag.GEO_DOUBLE_PARAMS, doubles.stream().mapToDouble(Double::doubleValue).toArray());
    }
  }
}
