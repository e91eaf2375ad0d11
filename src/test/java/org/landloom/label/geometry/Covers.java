package org.landloom.label.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    Map<Region, Envelope> wanted =
        Region.under(crs, area).stream()
            .collect(
                Collectors.toMap(region -> region, region -> region.bounds().intersection(area)));
    PieceCutter cutter = new PieceCutter(polygonCrs, wanted);
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < polygons.size(); i++) {
      for (Polygon polygon : PolygonRepair.parts(polygons.get(i))) {
        cutter.cut(
            new Piece.Origin(0, i, i, Integer.toString(i)),
            polygon,
            (region, piece) -> pieces.add(piece));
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
