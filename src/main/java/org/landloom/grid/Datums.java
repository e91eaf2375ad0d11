package org.landloom.grid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.IdentifiedObject;
import org.geotools.api.referencing.crs.CRSAuthorityFactory;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.datum.Ellipsoid;
import org.geotools.api.referencing.datum.PrimeMeridian;
import org.geotools.referencing.ReferencingFactoryFinder;
import org.jspecify.annotations.Nullable;
import tech.units.indriya.unit.Units;

/**
 * Finds the EPSG system for the datum of an ESRI .prj, which names it but gives no shift. GeoTools'
 * own search compares whole projections, takes up to a minute, and misses many national grids.
 */
final class Datums {
  private record Known(int code, Set<String> names, GeographicCRS crs) {}

  private static @Nullable List<Known> known;

  private Datums() {}

  /** Returns the code of the geographic system with the same name, ellipsoid and meridian. */
  static Optional<Integer> codeOf(GeographicCRS crs) throws FactoryException {
    List<String> names = namesOf(crs).toList();
    return known().stream()
        .filter(other -> names.stream().anyMatch(other.names::contains))
        .filter(other -> same(other.crs.getDatum().getEllipsoid(), crs.getDatum().getEllipsoid()))
        .filter(
            other ->
                Math.abs(
                        radians(other.crs.getDatum().getPrimeMeridian())
                            - radians(crs.getDatum().getPrimeMeridian()))
                    < 1e-8)
        .map(Known::code)
        .min(Comparator.naturalOrder());
  }

  private static synchronized List<Known> known() throws FactoryException {
    if (known == null) {
      CRSAuthorityFactory epsg = ReferencingFactoryFinder.getCRSAuthorityFactory("EPSG", null);
      List<Known> all = new ArrayList<>();
      for (String code : epsg.getAuthorityCodes(GeographicCRS.class)) {
        // Longer codes are withdrawn copies in other units.
        if (code.matches("\\d{4,5}")) {
          try {
            GeographicCRS crs = epsg.createGeographicCRS(code);
            if (crs.getCoordinateSystem().getDimension() == 2) {
              all.add(
                  new Known(Integer.parseInt(code), namesOf(crs).collect(Collectors.toSet()), crs));
            }
          } catch (FactoryException e) {
            // A few use units that GeoTools lacks.
          }
        }
      }
      known = all;
    }
    return known;
  }

  private static Stream<String> namesOf(GeographicCRS crs) {
    return Stream.concat(names(crs), names(crs.getDatum()));
  }

  private static Stream<String> names(IdentifiedObject object) {
    return Stream.concat(
            Stream.of(object.getName().getCode()),
            object.getAlias().stream().map(alias -> alias.tip().toString()))
        .map(Datums::plain);
  }

  /** ESRI's GCS_RGF_1993 is EPSG's RGF93. */
  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("^d_|^gcs_|[^a-z0-9+]|19(?=\\d\\d)", "");
  }

  private static boolean same(Ellipsoid one, Ellipsoid other) {
    return Math.abs(metres(one) - metres(other)) < 0.1
        && Math.abs(one.getInverseFlattening() - other.getInverseFlattening()) < 1e-3;
  }

  private static double metres(Ellipsoid ellipsoid) {
    return ellipsoid
        .getAxisUnit()
        .getConverterTo(Units.METRE)
        .convert(ellipsoid.getSemiMajorAxis());
  }

  private static double radians(PrimeMeridian meridian) {
    return meridian
        .getAngularUnit()
        .getConverterTo(Units.RADIAN)
        .convert(meridian.getGreenwichLongitude());
  }
}
