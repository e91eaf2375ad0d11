package org.landloom.grid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import javax.measure.quantity.Angle;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.datum.Ellipsoid;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.Matrix;
import org.geotools.api.referencing.operation.NoninvertibleTransformException;
import org.geotools.referencing.CRS;
import org.geotools.referencing.datum.BursaWolfParameters;
import org.geotools.referencing.datum.DefaultGeodeticDatum;
import org.geotools.referencing.operation.transform.AffineTransform2D;
import org.geotools.referencing.operation.transform.ConcatenatedTransform;
import org.geotools.referencing.operation.transform.IdentityTransform;
import org.landloom.grid.EpsgTables.Row;
import si.uom.NonSI;

/**
 * Finds a datum's shifts to WGS 84 that need no grid file, and ranks them as PROJ does: by
 * accuracy, then by how much of the CRS's area they cover. GeoTools would take one shift for all of
 * a datum's countries, even a withdrawn one.
 */
final class EpsgShifts {
  private static final int WGS84 = 6326;
  private static final int MAX_STEPS = 3;
  private static final double UNKNOWN_ACCURACY = 999;
  private static final int LONGITUDE_ROTATION = 9601;
  private static final int OFFSETS = 9619;
  private static final List<Integer> PIVOT = List.of(8617, 8618, 8667);
  private static final Set<Integer> POSITION_VECTOR =
      Set.of(9603, 9606, 1031, 1033, 1035, 1037, 1053, 1061, 1063);
  private static final Set<Integer> COORDINATE_FRAME =
      Set.of(9607, 9636, 1032, 1034, 1038, 1039, 1056, 1057);

  /** One of EPSG's transformations, between two of its geodetic systems. */
  private record Step(
      int code, int method, int source, int target, double accuracy, boolean reversed) {
    int end() {
      return reversed ? source : target;
    }
  }

  private record Route(List<Step> steps, List<Integer> datums, AreaOfUse area) {
    int end() {
      return datums.get(datums.size() - 1);
    }

    double accuracy() {
      return steps.stream().mapToDouble(Step::accuracy).sum();
    }

    Route then(Step step, int datum) throws FactoryException {
      return new Route(
          Stream.concat(steps.stream(), Stream.of(step)).toList(),
          Stream.concat(datums.stream(), Stream.of(datum)).toList(),
          area.within(AreaOfUse.ofOperation(step.code)));
    }
  }

  private static final Map<Integer, Integer> DATUMS = new HashMap<>();
  private static final Map<Integer, List<Step>> STEPS = new HashMap<>();

  private EpsgShifts() {}

  /** Returns the shifts of a geographic system that reach into an area, the best first. */
  static synchronized List<DatumShift.Choice> of(int geographic, AreaOfUse used)
      throws FactoryException, NoninvertibleTransformException {
    int datum = datumOf(geographic);
    if (datum == WGS84) {
      return List.of(
          new DatumShift.Choice(
              AreaOfUse.WORLD, IdentityTransform.create(2), IdentityTransform.create(2)));
    }
    List<Route> routes = new ArrayList<>(routes(datum, used));
    routes.sort(
        Comparator.comparingDouble(Route::accuracy)
            .thenComparingDouble(route -> -route.area.within(used).size())
            .thenComparingInt(route -> -route.steps.get(0).code));
    List<DatumShift.Choice> choices = new ArrayList<>();
    for (Route route : routes) {
      MathTransform all = IdentityTransform.create(2);
      for (Step step : route.steps) {
        all =
            ConcatenatedTransform.create(
                all, step.reversed ? transform(step).inverse() : transform(step));
      }
      choices.add(new DatumShift.Choice(route.area, all, all.inverse()));
    }
    return choices;
  }

  /** Returns the routes with the fewest steps that reach into the area. */
  private static List<Route> routes(int datum, AreaOfUse used) throws FactoryException {
    List<Route> open = List.of(new Route(List.of(), List.of(datum), AreaOfUse.WORLD));
    for (int length = 0; length < MAX_STEPS; length++) {
      List<Route> longer = new ArrayList<>();
      for (Route route : open) {
        for (Step step : stepsFrom(route.end())) {
          if (!route.datums.contains(datumOf(step.end()))) {
            longer.add(route.then(step, datumOf(step.end())));
          }
        }
      }
      open = longer.stream().filter(route -> route.area.within(used).size() > 0).toList();
      List<Route> done = open.stream().filter(route -> route.end() == WGS84).toList();
      if (!done.isEmpty()) {
        return done;
      }
    }
    return List.of();
  }

  private static int datumOf(int crs) throws FactoryException {
    if (DATUMS.isEmpty()) {
      Map<Integer, Row> all = new HashMap<>();
      EpsgTables.query(
              """
              SELECT coord_ref_sys_code, datum_code, base_crs_code FROM epsg_coordinatereferencesystem
              WHERE coord_ref_sys_kind LIKE 'geo%'
              """)
          .forEach(row -> all.put(row.code(0), row));
      all.forEach(
          (code, row) -> {
            Row base = row;
            while (base != null && base.code(1) == 0) {
              base = all.get(base.code(2));
            }
            DATUMS.put(code, base == null ? 0 : base.code(1));
          });
    }
    return DATUMS.getOrDefault(crs, 0);
  }

  private static List<Step> stepsFrom(int datum) throws FactoryException {
    if (STEPS.isEmpty()) {
      for (Step step : currentSteps()) {
        STEPS.computeIfAbsent(datumOf(step.source), key -> new ArrayList<>()).add(step);
        STEPS
            .computeIfAbsent(datumOf(step.target), key -> new ArrayList<>())
            .add(new Step(step.code, step.method, step.source, step.target, step.accuracy, true));
      }
      STEPS.remove(0);
    }
    return STEPS.getOrDefault(datum, List.of());
  }

  /** Leaves out what is withdrawn, or superseded by another shift between the same systems. */
  private static List<Step> currentSteps() throws FactoryException {
    Map<Integer, Step> steps = new TreeMap<>();
    for (Row row :
        EpsgTables.query(
            """
            SELECT coord_op_code, coord_op_method_code, source_crs_code, target_crs_code, coord_op_accuracy
            FROM epsg_coordoperation WHERE source_crs_code IS NOT NULL AND deprecated = 0
            """)) {
      int method = row.code(1);
      if (method == LONGITUDE_ROTATION
          || method == OFFSETS
          || POSITION_VECTOR.contains(method)
          || COORDINATE_FRAME.contains(method)) {
        double accuracy = row.number(4, method == LONGITUDE_ROTATION ? 0 : UNKNOWN_ACCURACY);
        steps.put(
            row.code(0), new Step(row.code(0), method, row.code(2), row.code(3), accuracy, false));
      }
    }
    Set<Step> superseded = new HashSet<>();
    for (Row row :
        EpsgTables.query(
            "SELECT object_code, superseded_by FROM epsg_supersession WHERE"
                + " LOWER(object_table_name) = 'epsg_coordoperation'")) {
      Step old = steps.get(row.code(0));
      Step better = steps.get(row.code(1));
      if (old != null
          && better != null
          && old.source == better.source
          && old.target == better.target) {
        superseded.add(old);
      }
    }
    return steps.values().stream().filter(step -> !superseded.contains(step)).toList();
  }

  /** A shift that changes with time is taken at its own epoch. */
  private static MathTransform transform(Step step)
      throws FactoryException, NoninvertibleTransformException {
    if (step.method == LONGITUDE_ROTATION) {
      return rotation(step);
    }
    Map<Integer, Double> values = new HashMap<>();
    for (Row row :
        EpsgTables.query(
            """
            SELECT parameter_code, parameter_value * factor_b / factor_c
            FROM epsg_coordoperationparamvalue v JOIN epsg_unitofmeasure u ON u.uom_code = v.uom_code
            WHERE coord_op_code = ?
            """,
            step.code)) {
      values.put(row.code(0), row.number(1, 0));
    }
    IntToDoubleFunction value = code -> values.getOrDefault(code, 0.0);
    return step.method == OFFSETS
        ? new AffineTransform2D(
            1,
            0,
            0,
            1,
            Math.toDegrees(value.applyAsDouble(8602)),
            Math.toDegrees(value.applyAsDouble(8601)))
        : DatumShift.helmert(
            shape(step.source),
            helmert(value, COORDINATE_FRAME.contains(step.method)),
            shape(step.target));
  }

  /** Returns what is left of a turn between two prime meridians, when both count from Greenwich. */
  private static MathTransform rotation(Step step) throws FactoryException {
    Row row =
        EpsgTables.query(
                "SELECT parameter_value, uom_code FROM epsg_coordoperationparamvalue WHERE"
                    + " coord_op_code = ?",
                step.code)
            .get(0);
    double degrees =
        EpsgTables.factory()
                .createUnit(row.text(1))
                .asType(Angle.class)
                .getConverterTo(NonSI.DEGREE_ANGLE)
                .convert(row.number(0, 0))
            - meridian(step.source)
            + meridian(step.target);
    return new AffineTransform2D(1, 0, 0, 1, degrees, 0);
  }

  private static double meridian(int crs) throws FactoryException {
    return Datums.degrees(Definitions.base(Definitions.ofCode(crs)).getDatum().getPrimeMeridian());
  }

  /** Takes EPSG's parameters by their codes, in metres, radians and parts of one. */
  private static BursaWolfParameters helmert(IntToDoubleFunction value, boolean frameTurns) {
    double arcSeconds = Math.toDegrees(frameTurns ? -3600 : 3600);
    BursaWolfParameters shift = new BursaWolfParameters(DefaultGeodeticDatum.WGS84);
    shift.ex = value.applyAsDouble(8608) * arcSeconds;
    shift.ey = value.applyAsDouble(8609) * arcSeconds;
    shift.ez = value.applyAsDouble(8610) * arcSeconds;
    shift.ppm = value.applyAsDouble(8611) * 1e6;
    // Molodensky-Badekas turns about a point of its own, which comes to another translation.
    Matrix turn = shift.getAffineTransform();
    double[] move = new double[3];
    for (int row = 0; row < 3; row++) {
      move[row] = value.applyAsDouble(8605 + row) + value.applyAsDouble(PIVOT.get(row));
      for (int column = 0; column < 3; column++) {
        move[row] -= turn.getElement(row, column) * value.applyAsDouble(PIVOT.get(column));
      }
    }
    shift.dx = move[0];
    shift.dy = move[1];
    shift.dz = move[2];
    return shift;
  }

  private static Ellipsoid shape(int crs) throws FactoryException {
    return CRS.getEllipsoid(CRS.decode("EPSG:" + crs, true));
  }
}
