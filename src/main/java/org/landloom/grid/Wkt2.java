package org.landloom.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Translates WKT 2, which GeoTools cannot read, to WKT 1 as GDAL writes it. */
final class Wkt2 {
  static final double DEGREE = 0.0174532925199433;
  private static final String UNIT = "UNIT|ANGLEUNIT|LENGTHUNIT|SCALEUNIT";
  private static final String GEOGRAPHIC = "(BASE)?GEO[GD]CRS|GEOGRAPHICCRS|GEODETICCRS";

  private Wkt2() {}

  /** Returns the horizontal part of a system in either version, as WKT 1. */
  static Wkt horizontal(Wkt crs) {
    if (crs.is("PROJCS|GEOGCS")) {
      return crs;
    } else if (crs.is("COMPD_CS|COMPOUNDCRS")) {
      return horizontal(crs.get(".*CR?S"));
    } else if (crs.is("BOUNDCRS")) {
      return bound(crs);
    } else if (crs.is("PROJCRS|PROJECTEDCRS")) {
      return identified(projected(crs), crs);
    } else if (crs.is(GEOGRAPHIC)
        && crs.find("DERIVINGCONVERSION").isEmpty()
        && crs.get("CS").name().equalsIgnoreCase("ellipsoidal")) {
      return geographic(crs, axisUnit(crs, DEGREE));
    }
    throw new IllegalArgumentException("it is neither a map projection nor longitude and latitude");
  }

  private static Wkt identified(Wkt made, Wkt given) {
    return given.epsg().isPresent()
        ? made.with(Wkt.of("AUTHORITY", "EPSG", Integer.toString(given.epsg().getAsInt())))
        : made;
  }

  private static Wkt geographic(Wkt crs, double unit) {
    Wkt datum = crs.get("DATUM|ENSEMBLE|GEODETICDATUM|TRF");
    Wkt shape = datum.get("ELLIPSOID|SPHEROID");
    Wkt meridian = crs.find("PRIMEM|PRIMEMERIDIAN").orElse(Wkt.of("PRIMEM", "Greenwich", 0));
    Wkt spheroid =
        Wkt.of("SPHEROID", shape.name(), shape.number(1) * unit(shape, 1), shape.number(2));
    return identified(
        Wkt.of(
            "GEOGCS",
            crs.name(),
            identified(Wkt.of("DATUM", datum.name(), spheroid), datum),
            Wkt.of("PRIMEM", meridian.name(), degrees(meridian, axisUnit(crs, DEGREE))),
            Wkt.of("UNIT", unit == DEGREE ? "degree" : "unit", unit)),
        crs);
  }

  private static Wkt projected(Wkt crs) {
    Wkt conversion = crs.get("CONVERSION");
    Wkt method = conversion.get("METHOD|PROJECTION");
    double metres = axisUnit(crs, 1);
    List<Wkt> parameters = new ArrayList<>();
    for (Wkt given : conversion.all("PARAMETER")) {
      Optional<ProjectionMethod.Parameter> known = ProjectionMethod.Parameter.named(given);
      double value =
          switch (known.map(ProjectionMethod.Parameter::unit).orElse("")) {
            case "degree" -> degrees(given, DEGREE);
            case "metre" -> given.number(1) * (unit(given, 1) / metres);
            default -> given.number(1) * unit(given, 1);
          };
      parameters.add(
          Wkt.of("PARAMETER", known.map(each -> each.alias()).orElse(given.name()), value));
    }
    return Wkt.of(
        "PROJCS",
        crs.name(),
        geographic(crs.get(GEOGRAPHIC), DEGREE),
        ProjectionMethod.inWkt1(method, parameters),
        Wkt.of("UNIT", metres == 1 ? "metre" : "unit", metres),
        crs.all("AXIS").stream()
            .limit(2)
            .map(axis -> Wkt.of("AXIS", axis.name(), Wkt.of(axis.text(1))))
            .toList());
  }

  /** A shift by a grid file is passed over, so that EPSG's shifts for the datum hold. */
  private static Wkt bound(Wkt crs) {
    Wkt source = horizontal(crs.get("SOURCECRS").get(".*CRS"));
    Wkt shift = crs.get("ABRIDGEDTRANSFORMATION");
    String method = shift.get("METHOD").name();
    if (!method.matches("(?i)(Geocentric translations|Position Vector|Coordinate Frame).*")
        || !crs.get("TARGETCRS").get(".*CRS").name().matches("WGS.?84.*|ETRS.?89")) {
      return source;
    }
    double turn = method.matches("(?i)Coordinate Frame.*") ? -1 : 1;
    List<Double> values = new ArrayList<>();
    for (String kind : List.of("translation", "rotation")) {
      for (String axis : List.of("X", "Y", "Z")) {
        values.add(value(shift, axis + "-axis " + kind, 0) * (kind.equals("rotation") ? turn : 1));
      }
    }
    values.add((value(shift, "Scale difference", 1) - 1) * 1e6);
    Wkt plain = source.without(part -> part.is("AUTHORITY"));
    Wkt datum = plain.find("GEOGCS").orElse(plain).get("DATUM");
    return plain.replacing(datum.with(Wkt.of("TOWGS84", values)));
  }

  private static double value(Wkt operation, String name, double otherwise) {
    return operation.all("PARAMETER").stream()
        .filter(parameter -> parameter.name().equalsIgnoreCase(name))
        .mapToDouble(parameter -> parameter.number(1))
        .findFirst()
        .orElse(otherwise);
  }

  private static double degrees(Wkt angle, double usualUnit) {
    return angle.number(1) * (unit(angle, usualUnit) / DEGREE);
  }

  private static double axisUnit(Wkt crs, double otherwise) {
    return unit(crs.find("AXIS").orElse(crs), unit(crs, otherwise));
  }

  /** Returns the metres or radians of an element's unit. */
  private static double unit(Wkt element, double otherwise) {
    double factor = element.find(UNIT).map(unit -> unit.number(1)).orElse(otherwise);
    return Math.abs(factor - DEGREE) < 1e-11 ? DEGREE : factor;
  }
}
