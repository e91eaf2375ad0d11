package org.landloom.label.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.landloom.format.polygons.PolygonRepair;
import org.landloom.grid.Crs;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** Cuts polygons for a footprint as a run does. The class of each is its position. */
final class Covers {
  static final Crs UTM = Crs.epsg(32633);

  private Covers() {}

  static Cover of(Crs polygonCrs, List<? extends Geometry> polygons, Crs crs, Envelope area) {
    return of(polygonCrs, polygons, i -> new Piece.Origin(0, i, i, Integer.toString(i)), crs, area);
  }

  /** Returns the share of polygons that have one class, and one number, as in two merged files. */
  static double shareOfOneClass(List<? extends Geometry> polygons, Geometry shape) {
    Footprint footprint = Footprint.of(UTM, shape);
    return of(
            UTM, polygons, i -> new Piece.Origin(0, i / 2, i / 2, "wood"), UTM, footprint.bounds())
        .measure(footprint, 1)
        .get(0)
        .total();
  }

  private static Cover of(
      Crs polygonCrs,
      List<? extends Geometry> polygons,
      IntFunction<Piece.Origin> origin,
      Crs crs,
      Envelope area) {
    Map<Region, Envelope> wanted =
        Region.under(crs, area).stream()
            .collect(
                Collectors.toMap(region -> region, region -> region.bounds().intersection(area)));
    PieceCutter cutter = new PieceCutter(polygonCrs, wanted);
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < polygons.size(); i++) {
      for (Polygon polygon : PolygonRepair.parts(polygons.get(i))) {
        cutter.cut(origin.apply(i), polygon, (region, piece) -> pieces.add(piece));
      }
    }
    return new Cover(Piece.unpack(Piece.pack(pieces)));
  }

  static Coverage measure(Crs polygonCrs, List<? extends Geometry> polygons, Footprint footprint) {
    return of(polygonCrs, polygons, footprint.crs(), footprint.bounds())
        .measure(footprint, 1)
        .get(0);
  }
}
