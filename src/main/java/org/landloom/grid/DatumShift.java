package org.landloom.grid;

import java.util.List;
import org.geotools.api.referencing.datum.Ellipsoid;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.NoninvertibleTransformException;
import org.geotools.referencing.datum.BursaWolfParameters;
import org.geotools.referencing.datum.DefaultEllipsoid;
import org.geotools.referencing.operation.transform.ConcatenatedTransform;
import org.geotools.referencing.operation.transform.GeocentricTransform;
import org.geotools.referencing.operation.transform.IdentityTransform;
import org.geotools.referencing.operation.transform.ProjectiveTransform;

/**
 * Moves degrees from Greenwich between a datum and WGS 84. Like PROJ, it takes for each point the
 * first shift whose area holds it. A point outside all areas takes the nearest.
 *
 * @param choices the best first; none if the datum is taken to be WGS 84
 */
record DatumShift(List<Choice> choices) {
  record Choice(AreaOfUse area, MathTransform toWgs84, MathTransform fromWgs84) {}

  static final DatumShift NONE = new DatumShift(List.of());

  /** Returns the shift that a file gives by TOWGS84. */
  static DatumShift of(Ellipsoid shape, BursaWolfParameters shift)
      throws NoninvertibleTransformException {
    MathTransform transform = helmert(shape, shift, DefaultEllipsoid.WGS84);
    return new DatumShift(List.of(new Choice(AreaOfUse.WORLD, transform, transform.inverse())));
  }

  static MathTransform helmert(Ellipsoid from, BursaWolfParameters shift, Ellipsoid to)
      throws NoninvertibleTransformException {
    if (shift.isIdentity() && Datums.isLikeWgs84(from) && Datums.isLikeWgs84(to)) {
      return IdentityTransform.create(2);
    }
    return ConcatenatedTransform.create(
        ConcatenatedTransform.create(
            new GeocentricTransform(from, false),
            ProjectiveTransform.create(shift.getAffineTransform())),
        new GeocentricTransform(to, false).inverse());
  }

  double[] toWgs84(double[] points) {
    return apply(points, true);
  }

  double[] fromWgs84(double[] points) {
    return apply(points, false);
  }

  private double[] apply(double[] points, boolean toWgs84) {
    if (choices.isEmpty()) {
      return points;
    }
    // Areas are in WGS 84, so that both directions agree near their edges.
    double[] places = toWgs84 && choices.size() > 1 ? apply(points, points, true) : points;
    return apply(points, places, toWgs84);
  }

  private double[] apply(double[] points, double[] places, boolean toWgs84) {
    double[] result = new double[points.length];
    for (int from = 0; from < points.length; ) {
      int chosen = choose(places[from], places[from + 1]);
      int to = from + 2;
      while (to < points.length && choose(places[to], places[to + 1]) == chosen) {
        to += 2;
      }
      Choice choice = choices.get(chosen);
      Projection.apply(toWgs84 ? choice.toWgs84 : choice.fromWgs84, points, result, from, to);
      from = to;
    }
    return result;
  }

  private int choose(double lon, double lat) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < choices.size() && least > 0; i++) {
      double distance = choices.get(i).area.distance(lon, lat);
      if (distance < least) {
        least = distance;
        nearest = i;
      }
    }
    return nearest;
  }
}
