package org.landloom.format.tiff;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.landloom.grid.Wkt;

/**
 * A projection that GeoTIFF has a number for, and the keys in which GDAL looks for its parameters.
 *
 * @param name in WKT 1
 */
record KeyedProjection(int code, String name, List<Parameter> parameters) {
  /** A parameter of WKT, and the keys that may hold it, the one to write first. */
  record Parameter(String name, double otherwise, List<Integer> keys) {
    Parameter(String name, double otherwise, Integer... keys) {
      this(name, otherwise, List.of(keys));
    }

    Parameter named(String other) {
      return new Parameter(other, otherwise, keys);
    }

    Parameter firstIn(int key) {
      return new Parameter(name, otherwise, Stream.concat(Stream.of(key), keys.stream()).toList());
    }

    Wkt in(GeoKeys given) {
      double value =
          keys.stream()
              .filter(given::has)
              .findFirst()
              .map(key -> given.value(key, 0))
              .orElse(otherwise);
      return Wkt.of("PARAMETER", name, value);
    }
  }

  private static final Parameter LON =
      new Parameter(
          "central_meridian",
          0,
          GeoKey.NAT_ORIGIN_LONG,
          GeoKey.FALSE_ORIGIN_LONG,
          GeoKey.CENTER_LONG);
  private static final Parameter LAT =
      new Parameter(
          "latitude_of_origin",
          0,
          GeoKey.NAT_ORIGIN_LAT,
          GeoKey.FALSE_ORIGIN_LAT,
          GeoKey.CENTER_LAT);
  private static final Parameter CENTRE_LON =
      LON.named("longitude_of_center").firstIn(GeoKey.CENTER_LONG);
  private static final Parameter CENTRE_LAT =
      LAT.named("latitude_of_center").firstIn(GeoKey.CENTER_LAT);
  private static final Parameter SCALE =
      new Parameter("scale_factor", 1, GeoKey.SCALE_AT_NAT_ORIGIN, GeoKey.SCALE_AT_CENTER);
  private static final Parameter FIRST =
      new Parameter("standard_parallel_1", 0, GeoKey.STD_PARALLEL_1);
  private static final Parameter SECOND =
      new Parameter("standard_parallel_2", 0, GeoKey.STD_PARALLEL_2);
  private static final Parameter AZIMUTH = new Parameter("azimuth", 0, GeoKey.AZIMUTH_ANGLE);
  private static final Parameter SKEW =
      new Parameter("rectified_grid_angle", 90, GeoKey.RECTIFIED_GRID_ANGLE);
  private static final Parameter EASTING =
      new Parameter(
          "false_easting",
          0,
          GeoKey.FALSE_EASTING,
          GeoKey.CENTER_EASTING,
          GeoKey.FALSE_ORIGIN_EASTING);
  private static final Parameter NORTHING =
      new Parameter(
          "false_northing",
          0,
          GeoKey.FALSE_NORTHING,
          GeoKey.CENTER_NORTHING,
          GeoKey.FALSE_ORIGIN_NORTHING);

  private static final List<KeyedProjection> ALL =
      List.of(
          of(1, "Transverse_Mercator", LON, LAT, SCALE),
          of(3, "Hotine_Oblique_Mercator", CENTRE_LON, CENTRE_LAT, AZIMUTH, SKEW, SCALE),
          of(7, "Mercator_1SP", LON, LAT, SCALE),
          of(7, "Mercator_2SP", LON, FIRST),
          of(
              8,
              "Lambert_Conformal_Conic_2SP",
              FIRST,
              SECOND,
              LON.firstIn(GeoKey.FALSE_ORIGIN_LONG),
              LAT.firstIn(GeoKey.FALSE_ORIGIN_LAT)),
          of(9, "Lambert_Conformal_Conic_1SP", LON, LAT, SCALE),
          of(10, "Lambert_Azimuthal_Equal_Area", CENTRE_LON, CENTRE_LAT),
          of(11, "Albers_Conic_Equal_Area", FIRST, SECOND, LON, LAT),
          of(12, "Azimuthal_Equidistant", CENTRE_LON, CENTRE_LAT),
          of(13, "Equidistant_Conic", FIRST, SECOND, CENTRE_LON, CENTRE_LAT),
          of(14, "Stereographic", LON, LAT, SCALE),
          of(15, "Polar_Stereographic", LON.firstIn(GeoKey.STRAIGHT_VERT_POLE_LONG), LAT, SCALE),
          of(16, "Oblique_Stereographic", LON, LAT, SCALE),
          of(17, "Equirectangular", LON, LAT, FIRST),
          of(18, "Cassini_Soldner", LON, LAT),
          of(21, "Orthographic", LON, LAT),
          of(22, "Polyconic", LON, LAT),
          of(24, "Sinusoidal", LON.firstIn(GeoKey.CENTER_LONG)),
          of(26, "New_Zealand_Map_Grid", LON, LAT),
          of(27, "Transverse_Mercator_South_Orientated", LON, LAT, SCALE),
          of(28, "Cylindrical_Equal_Area", LON, FIRST),
          of(
              9815,
              "Hotine_Oblique_Mercator_Azimuth_Center",
              CENTRE_LON,
              CENTRE_LAT,
              AZIMUTH,
              SKEW,
              SCALE));

  private static KeyedProjection of(int code, String name, Parameter... own) {
    return new KeyedProjection(
        code, name, Stream.concat(Stream.of(own), Stream.of(EASTING, NORTHING)).toList());
  }

  static Optional<KeyedProjection> named(String name) {
    return ALL.stream().filter(known -> known.name.equals(name)).findFirst();
  }

  /** Returns the projection of a file. Mercator's two forms share a number, and differ in a key. */
  static Optional<KeyedProjection> in(GeoKeys keys) {
    return ALL.stream()
        .filter(known -> known.code == keys.code(GeoKey.COORD_TRANS))
        .reduce((one, other) -> keys.has(GeoKey.STD_PARALLEL_1) ? other : one);
  }

  /** Returns the PROJECTION, and after it the parameters. */
  List<Wkt> toWkt(GeoKeys keys) {
    return Stream.concat(
            Stream.of(Wkt.of("PROJECTION", name)), parameters.stream().map(each -> each.in(keys)))
        .toList();
  }
}
