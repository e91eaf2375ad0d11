package org.landloom.format.tiff;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.StringUtils;
import org.landloom.grid.Crs;
import org.landloom.grid.EpsgParts;
import org.landloom.grid.Wkt;
import org.landloom.run.BadInputException;

/**
 * Puts a CRS together from GeoTIFF's keys, as GDAL does. Archives store the result and compare it,
 * so its text must not change for the same keys.
 */
final class KeyedCrs {
  /** Systems within a metre or two of WGS 84, which are spared the EPSG database. */
  private static final Set<Integer> MODERN = Set.of(4326, 4258, 4269, 4283);

  private static final Wkt GREENWICH = Wkt.of("PRIMEM", "Greenwich", 0);
  private static final Wkt WGS84 = Wkt.of("SPHEROID", "WGS 84", 6_378_137, 298.257223563);

  private final GeoKeys keys;

  KeyedCrs(GeoKeys keys) {
    this.keys = keys;
  }

  /**
   * Returns nothing if the keys say too little. What they say in vain is refused when it is used.
   */
  Optional<Crs> read() {
    String text = StringUtils.substringAfter(keys.text(GeoKey.PCS_CITATION), GeoKeys.WKT_FOLLOWS);
    Optional<Crs> cited = text.isBlank() ? Optional.empty() : Optional.of(Crs.parse(text));
    int model = keys.code(GeoKey.MODEL_TYPE);
    try {
      if (keys.code(GeoKey.PROJECTED_CS_TYPE) > 0) {
        return Optional.of(coded(keys.code(GeoKey.PROJECTED_CS_TYPE)));
      } else if (model == GeoKey.MODEL_GEOGRAPHIC) {
        return lonLat().or(() -> cited);
      }
      // The keys cannot tell Web Mercator from Mercator.
      return cited.isPresent()
              && (model != GeoKey.MODEL_PROJECTED || text.contains("Auxiliary_Sphere"))
          ? cited
          : projected().or(() -> cited);
    } catch (IllegalArgumentException e) {
      return cited.or(
          () -> Optional.of(Crs.refused("in the GeoTIFF's keys", String.valueOf(e.getMessage()))));
    }
  }

  /** A unit among the keys holds over that of the code. */
  private Crs coded(int code) {
    Crs crs = Crs.epsg(code);
    try {
      if (!keys.has(GeoKey.LINEAR_UNITS)
          || crs.isGeographic()
          || Math.abs(metres() / crs.metresPerUnit() - 1) < 1e-7) {
        return crs;
      }
    } catch (BadInputException refusedWhenUsed) {
      return crs;
    }
    return projected(EpsgParts.geographic(code), EpsgParts.conversionOf(code, metres()));
  }

  private Optional<Crs> lonLat() {
    int code = geographicCode();
    if (keys.code(GeoKey.GEOGRAPHIC_TYPE) > 0 || (inDegrees() && code > 0 && code < 4800)) {
      return Optional.of(Crs.epsg(code));
    }
    double radians =
        keys.code(GeoKey.ANGULAR_UNITS) > 0 && !inDegrees()
            ? EpsgParts.unit(keys.code(GeoKey.ANGULAR_UNITS))
            : keys.value(GeoKey.ANGULAR_UNIT_SIZE, 0);
    return geographic()
        .map(crs -> inDegrees() ? crs : crs.replacing(Wkt.of("UNIT", "unit", radians)))
        .map(crs -> new Crs(crs.toString()));
  }

  private Optional<Crs> projected() {
    int conversion = keys.code(GeoKey.PROJECTION);
    if (conversion == 0 && keys.code(GeoKey.COORD_TRANS) == 0) {
      return Optional.empty();
    } else if (utm() > 0 && metres() == 1) {
      return Optional.of(Crs.epsg(utm()));
    } else if (keys.code(GeoKey.COORD_TRANS) == 0) {
      return geographic().map(base -> projected(base, EpsgParts.conversion(conversion, metres())));
    } else if (!inDegrees()) {
      // GDAL's versions disagree on the unit of the parameters then.
      throw new IllegalArgumentException(
          "a projection without a code needs angles in degrees; reproject the file with GDAL");
    }
    KeyedProjection method =
        KeyedProjection.in(keys)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "projection number %d is not supported; reproject the file with GDAL"
                            .formatted(keys.code(GeoKey.COORD_TRANS))));
    return geographic().map(base -> projected(base, method.toWkt(keys)));
  }

  private Crs projected(Wkt base, List<Wkt> projection) {
    Wkt unit = Wkt.of("UNIT", metres() == 1 ? "metre" : "unit", metres());
    return new Crs(Wkt.of("PROJCS", projection.get(0).name(), base, projection, unit).toString());
  }

  private double metres() {
    int unit = keys.code(GeoKey.LINEAR_UNITS);
    return unit == GeoKey.METRE
        ? 1
        : unit > 0 ? EpsgParts.unit(unit) : keys.value(GeoKey.LINEAR_UNIT_SIZE, 1);
  }

  private boolean inDegrees() {
    int unit = keys.code(GeoKey.ANGULAR_UNITS);
    return unit > 0
        ? unit == GeoKey.DEGREE || unit == GeoKey.DEGREE_AS_SUPPLIED
        : Math.abs(Math.toDegrees(keys.value(GeoKey.ANGULAR_UNIT_SIZE, Math.toRadians(1))) - 1)
            < 1e-6;
  }

  /**
   * Returns the EPSG code of a UTM zone on a common datum, or 0. EPSG numbers the zones from 16001,
   * and from 16101 in the south.
   */
  private int utm() {
    int zone = keys.code(GeoKey.PROJECTION) - 16_000;
    return switch (geographicCode()) {
      case 4326 -> Crs.epsg(32_600 + zone).isUtm() ? 32_600 + zone : 0;
      case 4258 -> zone >= 28 && zone <= 38 ? 25_800 + zone : 0;
      case 4269 -> zone >= 1 && zone <= 23 ? 26_900 + zone : 0;
      default -> 0;
    };
  }

  /** Returns the code of the geographic system, or 0. An unknown datum on GRS 80 is WGS 84. */
  private int geographicCode() {
    int datum = keys.code(GeoKey.GEODETIC_DATUM);
    if (keys.code(GeoKey.GEOGRAPHIC_TYPE) > 0) {
      return keys.code(GeoKey.GEOGRAPHIC_TYPE);
    } else if (datum > 0) {
      return MODERN.contains(datum - 2000) ? datum - 2000 : EpsgParts.onDatum(datum);
    }
    boolean wgs84 =
        spheroid()
            .filter(
                shape ->
                    shape.number(1) == WGS84.number(1)
                        && Math.abs(shape.number(2) - WGS84.number(2)) < 1e-5)
            .filter(shape -> shift().isEmpty() && meridian().number(1) == 0)
            .filter(shape -> datumName().equals("unknown") || !EpsgParts.namesDatum(own(shape)))
            .isPresent();
    return wgs84 ? 4326 : 0;
  }

  private Optional<Wkt> geographic() {
    int code = geographicCode();
    if (MODERN.contains(code)) {
      return Optional.of(
          Wkt.of(
              "GEOGCS",
              "EPSG " + code,
              Wkt.of("DATUM", "WGS_1984", WGS84),
              GREENWICH,
              EpsgParts.DEGREE));
    } else if (code > 0) {
      Wkt known = EpsgParts.geographic(code);
      return Optional.of(known.replacing(known.get("DATUM").with(shift())));
    }
    return spheroid().map(this::own);
  }

  private Wkt own(Wkt spheroid) {
    String name = spheroid.number(2) == 0 ? "unknown" : datumName();
    return Wkt.of(
        "GEOGCS",
        "unknown",
        Wkt.of("DATUM", name, spheroid, shift()),
        meridian(),
        EpsgParts.DEGREE);
  }

  private String datumName() {
    String name =
        StringUtils.substringBefore(
            StringUtils.substringAfter(keys.text(GeoKey.GEOG_CITATION), "Datum = "), "|");
    return name.isBlank() ? "unknown" : name;
  }

  private Optional<Wkt> spheroid() {
    double major = keys.value(GeoKey.SEMI_MAJOR_AXIS, 0);
    int code = keys.code(GeoKey.ELLIPSOID);
    if (major <= 0) {
      return code == 0
          ? Optional.empty()
          : Optional.of(code == GeoKey.WGS84_ELLIPSOID ? WGS84 : EpsgParts.ellipsoid(code));
    }
    double minor = keys.value(GeoKey.SEMI_MINOR_AXIS, major);
    double inverse =
        keys.value(GeoKey.INV_FLATTENING, minor == major ? 0 : major / (major - minor));
    return Optional.of(Wkt.of("SPHEROID", inverse == 0 ? "sphere" : "unknown", major, inverse));
  }

  private Wkt meridian() {
    int code = keys.code(GeoKey.PRIME_MERIDIAN);
    double longitude = keys.value(GeoKey.PRIME_MERIDIAN_LONG, 0);
    if (code > GeoKey.GREENWICH) {
      return EpsgParts.meridian(code);
    } else if (longitude != 0 && !inDegrees()) {
      throw new IllegalArgumentException(
          "a prime meridian without a code must be in degrees; reproject the file with GDAL");
    }
    return longitude == 0 ? GREENWICH : Wkt.of("PRIMEM", "unknown", longitude);
  }

  /**
   * Returns the TOWGS84, if there is one. Zeros say nothing new of WGS 84's ellipsoid or a sphere.
   */
  private List<Wkt> shift() {
    double[] values = keys.values(GeoKey.TOWGS84);
    boolean idle =
        DoubleStream.of(values).allMatch(value -> value == 0)
            && spheroid()
                .filter(shape -> shape.number(1) == WGS84.number(1) || shape.number(2) == 0)
                .isPresent();
    return values.length == 0 || idle
        ? List.of()
        : List.of(Wkt.of("TOWGS84", DoubleStream.of(Arrays.copyOf(values, 7)).boxed().toList()));
  }
}
