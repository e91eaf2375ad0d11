package org.landloom.label.join;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.label.geometry.Piece;
import org.landloom.label.geometry.PieceCutter;
import org.landloom.label.geometry.Region;
import org.landloom.label.reference.PolygonValidator;
import org.landloom.label.reference.Reference;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** What one task made of its part of a reference layer. */
final class Cuttings implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * What the driver needs to know of cuttings: their counts, and their sizes by region.
   *
   * @param bytes of the pieces alone
   * @param serializedBytes of the pieces as part of a broadcast
   */
  record Summary(
      int layer,
      PolygonValidator validator,
      Map<Region, Long> bytes,
      Map<Region, Long> serializedBytes)
      implements Serializable {}

  private final int layer;
  private final PolygonValidator validator;
  private final List<Bundle> bundles = new ArrayList<>();

  /** Repairs, projects and cuts the entries that the cutter wants, and touches no others. */
  Cuttings(
      int layer,
      PolygonValidator validator,
      PieceCutter cutter,
      boolean anchored,
      Iterator<Reference.Entry> entries) {
    this.layer = layer;
    this.validator = validator;
    BoxFilter filter = cutter.filter();
    Map<Region, List<Piece>> pieces = new HashMap<>();
    entries.forEachRemaining(
        entry -> {
          Geometry geometry = entry.geometry();
          if (geometry == null || filter.wants(geometry.getEnvelopeInternal())) {
            Coordinate anchor = anchored && geometry != null ? geometry.getCoordinate() : null;
            validator.admit(
                entry,
                (label, polygon) ->
                    cutter.cut(
                        new Piece.Origin(layer, entry.number(), entry.id(), label, anchor),
                        polygon,
                        (region, piece) ->
                            pieces.computeIfAbsent(region, r -> new ArrayList<>()).add(piece)));
          }
        });
    pieces.forEach((region, members) -> bundles.addAll(Bundle.of(region, members)));
  }

  List<Bundle> bundles() {
    return bundles;
  }

  Summary summary() {
    Map<Region, Long> bytes = new HashMap<>();
    Map<Region, Long> serializedBytes = new HashMap<>();
    for (Bundle bundle : bundles) {
      bytes.merge(bundle.region(), (long) bundle.pieces().length, Long::sum);
      serializedBytes.merge(bundle.region(), bundle.serializedBytes(), Long::sum);
    }
    return new Summary(layer, validator, bytes, serializedBytes);
  }
}
