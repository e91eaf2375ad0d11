package org.landloom.label.join;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.landloom.grid.Crs;
import org.landloom.label.geometry.Piece;
import org.landloom.label.geometry.Region;
import org.locationtech.jts.geom.Envelope;

/**
 * Neighbouring pieces of one region, packed: a row on the broadcast side of the join. Sedona's cost
 * goes by rows, and bundles are some twenty times fewer than pieces.
 */
final class Bundle implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double CELL = Region.SIZE / 8;

  private final String crs;
  private final int column;
  private final int row;
  private final Envelope bounds = new Envelope();
  private final byte[] pieces;

  private Bundle(Region region, List<Piece> members) {
    this.crs = region.crs().definition();
    this.column = region.column();
    this.row = region.row();
    members.forEach(piece -> bounds.expandToInclude(piece.bounds()));
    this.pieces = Piece.pack(members);
  }

  /** Bundles the pieces of a region by where their centres lie. */
  static List<Bundle> of(Region region, List<Piece> pieces) {
    return pieces.stream()
        .collect(Collectors.groupingBy(piece -> Cell.of(piece.bounds(), CELL)))
        .values()
        .stream()
        .map(members -> new Bundle(region, members))
        .toList();
  }

  Region region() {
    return new Region(new Crs(crs), column, row);
  }

  Envelope bounds() {
    return bounds;
  }

  byte[] pieces() {
    return pieces;
  }
}
