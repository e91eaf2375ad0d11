package org.landloom.grid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.datum.Ellipsoid;
import org.geotools.api.referencing.datum.GeodeticDatum;
import org.geotools.api.referencing.datum.PrimeMeridian;
import org.geotools.api.referencing.operation.NoninvertibleTransformException;
import org.geotools.referencing.CRS;
import org.geotools.referencing.datum.BursaWolfParameters;
import org.geotools.referencing.datum.DefaultEllipsoid;
import org.geotools.referencing.datum.DefaultGeodeticDatum;
import si.uom.NonSI;
import tech.units.indriya.unit.Units;

/**
 * Decides how a datum is shifted to WGS 84: as its file says, else as EPSG does. Like PROJ, this
 * takes ETRS89, a sphere, and an unnamed datum on GRS 80 to be WGS 84. Any other datum whose shift
 * is unknown is refused, where PROJ would assume that it is zero.
 */
final class Datums {
  private static final Pattern MODERN =
      Pattern.compile(
          "(?i)(D_)?(WGS.?(19)?84|World.Geodetic.System.1984|ETRS|European.Terrestrial).*");
  private static final Pattern UNNAMED =
      Pattern.compile("(?i)(D_)?(unknown.*|unnamed|not.specified.*|user.defined|GRS.?(19)?80|)");

  /** The codes of geographic systems, by their names and their datums', before their aliases. */
  private static final Map<String, Set<Integer>> NAMED = new HashMap<>();

  /** Each withdrawn projected system, its geographic one, and that of its replacement. */
  private static final List<EpsgTables.Row> MOVES = new ArrayList<>();

  private Datums() {}

  /**
   * Returns the shift of one of EPSG's systems.
   *
   * @param base the code of {@code crs}
   * @param code that of the whole system, which may be projected
   */
  static DatumShift shiftOf(GeographicCRS crs, int base, int code)
      throws FactoryException, NoninvertibleTransformException {
    Set<Integer> datums = new LinkedHashSet<>(successors(crs, move -> move.code(0) == code));
    datums.add(base);
    datums.addAll(successors(crs, move -> move.code(1) == base));
    List<DatumShift.Choice> choices = new ArrayList<>();
    // Without a projected system's code, the data may lie wherever the datum was once used.
    for (AreaOfUse used : List.of(AreaOfUse.ofCrs(code), AreaOfUse.WORLD)) {
      if (choices.isEmpty() || code == base) {
        for (int datum : datums) {
          EpsgShifts.of(datum, used).stream()
              .filter(
                  choice ->
                      choices.stream().noneMatch(better -> better.area().equals(choice.area())))
              .forEachOrdered(choices::add);
        }
      }
    }
    // EPSG has no shift for some frames that are centred on the Earth, such as China's.
    Ellipsoid shape = crs.getDatum().getEllipsoid();
    if (choices.isEmpty() && !isLikeWgs84(shape) && !isGlobe(shape)) {
      throw unknown(crs);
    }
    return choices.stream().allMatch(choice -> choice.toWgs84().isIdentity())
        ? DatumShift.NONE
        : new DatumShift(choices);
  }

  /**
   * Returns the geographic systems to which EPSG has moved withdrawn projected ones, and their
   * shifts with them, as it did from MGI to MGI 1901 in the Balkans. GDAL follows such a move.
   */
  private static synchronized List<Integer> successors(
      GeographicCRS crs, Predicate<EpsgTables.Row> wanted) throws FactoryException {
    if (MOVES.isEmpty()) {
      MOVES.addAll(
          EpsgTables.query(
              """
              SELECT d.object_code, old.base_crs_code, later.base_crs_code FROM epsg_deprecation d
              JOIN epsg_coordinatereferencesystem old ON old.coord_ref_sys_code = d.object_code
              JOIN epsg_coordinatereferencesystem later ON later.coord_ref_sys_code = d.replaced_by
              WHERE LOWER(d.object_table_name) = 'epsg_coordinatereferencesystem'
                AND old.coord_ref_sys_kind = 'projected' AND later.base_crs_code <> old.base_crs_code
              ORDER BY 3
              """));
    }
    List<Integer> codes = new ArrayList<>();
    for (EpsgTables.Row move : MOVES) {
      if (wanted.test(move)
          && !codes.contains(move.code(2))
          && fits(move.code(2), crs.getDatum())) {
        codes.add(move.code(2));
      }
    }
    return codes;
  }

  /** Tells whether a code is that of a geographic system with a datum's ellipsoid and meridian. */
  private static boolean fits(int code, GeodeticDatum datum) throws FactoryException {
    return Definitions.knows(code)
        && CRS.decode("EPSG:" + code, true) instanceof GeographicCRS other
        && same(other.getDatum().getEllipsoid(), datum.getEllipsoid())
        && Math.abs(
                degrees(other.getDatum().getPrimeMeridian()) - degrees(datum.getPrimeMeridian()))
            < 1e-6;
  }

  /** Returns the shift of a system that was read from WKT. */
  static DatumShift shiftOf(GeographicCRS crs)
      throws FactoryException, NoninvertibleTransformException {
    Optional<BursaWolfParameters> own = ownShift(crs.getDatum());
    if (needsNoShift(crs.getDatum())) {
      return DatumShift.NONE;
    } else if (own.isPresent()) {
      return DatumShift.of(crs.getDatum().getEllipsoid(), own.get());
    }
    int code = codeOf(crs).orElseThrow(() -> unknown(crs));
    return shiftOf(crs, code, code);
  }

  private static FactoryException unknown(GeographicCRS crs) {
    return new FactoryException(
        "no shift to WGS 84 is known for its datum, %s, or only one by a grid file; reproject the file with GDAL"
            .formatted(crs.getDatum().getName().getCode()));
  }

  /** Returns the datum's TOWGS84. */
  static Optional<BursaWolfParameters> ownShift(GeodeticDatum datum) {
    return datum instanceof DefaultGeodeticDatum own
        ? Stream.of(own.getBursaWolfParameters()).findFirst()
        : Optional.empty();
  }

  static boolean needsNoShift(GeodeticDatum datum) {
    String name = datum.getName().getCode();
    Optional<BursaWolfParameters> own = ownShift(datum);
    return own.stream().allMatch(BursaWolfParameters::isIdentity)
        && (isGlobe(datum.getEllipsoid())
            || (isLikeWgs84(datum.getEllipsoid())
                && (own.isPresent()
                    || MODERN.matcher(name).matches()
                    || UNNAMED.matcher(name).matches())));
  }

  static boolean isLikeWgs84(Ellipsoid shape) {
    return same(shape, DefaultEllipsoid.WGS84);
  }

  /** Tells whether it is a sphere of the Earth's size, and not the Moon's. */
  private static boolean isGlobe(Ellipsoid shape) {
    return shape.isSphere()
        && Math.abs(metres(shape, shape.getSemiMajorAxis()) - 6_371_000) < 30_000;
  }

  /**
   * Returns the code of the geographic system with the same name, ellipsoid and meridian. An ESRI
   * .prj names its datum, but gives no code or shift.
   */
  static Optional<Integer> codeOf(GeographicCRS crs) throws FactoryException {
    GeodeticDatum datum = crs.getDatum();
    List<Integer> codes = new ArrayList<>();
    Definitions.codeOf(crs).ifPresent(codes::add);
    codes.addAll(named(datum.getName().getCode()));
    codes.addAll(named(crs.getName().getCode()));
    for (int code : codes) {
      if (fits(code, datum)) {
        return Optional.of(code);
      }
    }
    return Optional.empty();
  }

  private static synchronized Set<Integer> named(String name) throws FactoryException {
    if (NAMED.isEmpty()) {
      // Longer codes are withdrawn copies in other units.
      String systems =
          """
          SELECT c.coord_ref_sys_code, %s FROM epsg_coordinatereferencesystem c %s
          WHERE coord_ref_sys_kind = 'geographic 2D' AND c.coord_ref_sys_code < 32768
          ORDER BY c.deprecated, 1
          """;
      String alias =
          "JOIN epsg_alias a ON a.object_code = c.%s AND LOWER(object_table_name) = '%s'";
      for (String sql :
          List.of(
              systems.formatted("coord_ref_sys_name", ""),
              systems.formatted("datum_name", "JOIN epsg_datum d ON d.datum_code = c.datum_code"),
              systems.formatted("alias", alias.formatted("datum_code", "epsg_datum")),
              systems.formatted(
                  "alias",
                  alias.formatted("coord_ref_sys_code", "epsg_coordinatereferencesystem")))) {
        for (EpsgTables.Row row : EpsgTables.query(sql)) {
          NAMED.computeIfAbsent(plain(row.text(1)), key -> new LinkedHashSet<>()).add(row.code(0));
        }
      }
      Map<Integer, String> esri = esriNames();
      for (EpsgTables.Row row : EpsgTables.query(systems.formatted("datum_code", ""))) {
        if (esri.containsKey(row.code(1))) {
          NAMED
              .computeIfAbsent(plain(esri.get(row.code(1))), key -> new LinkedHashSet<>())
              .add(row.code(0));
        }
      }
    }
    return NAMED.getOrDefault(plain(name), Set.of());
  }

  /** Returns ESRI's names by the codes of the datums, from the table that comes with Proj4J. */
  private static Map<Integer, String> esriNames() {
    try (InputStream in = Datums.class.getResourceAsStream("/proj4/gdal_datum.csv")) {
      return Pattern.compile("(?m)^\"?(\\d{4})\\b.*,\"?(D_[^,\"]+?)\"?$")
          .matcher(new String(requireNonNull(in).readAllBytes(), UTF_8))
          .results()
          .collect(
              Collectors.toMap(
                  row -> Integer.valueOf(row.group(1)), row -> row.group(2), (one, other) -> one));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** ESRI's GCS_RGF_1993 is EPSG's RGF93. */
  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT)
        .replace("north_american_1", "nad1")
        .replaceAll("^d_|^gcs_|_3d$|[^a-z0-9+]|19(?=\\d\\d)", "");
  }

  private static boolean same(Ellipsoid one, Ellipsoid other) {
    return Math.abs(metres(one, one.getSemiMajorAxis()) - metres(other, other.getSemiMajorAxis()))
            < 0.1
        && Math.abs(metres(one, one.getSemiMinorAxis()) - metres(other, other.getSemiMinorAxis()))
            < 0.1;
  }

  private static double metres(Ellipsoid ellipsoid, double axis) {
    return ellipsoid.getAxisUnit().getConverterTo(Units.METRE).convert(axis);
  }

  static double degrees(PrimeMeridian meridian) {
    return meridian
        .getAngularUnit()
        .getConverterTo(NonSI.DEGREE_ANGLE)
        .convert(meridian.getGreenwichLongitude());
  }
}
