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

  /** More than either serializer takes for a row's box and its place in Sedona's index. */
  private static final int ROW_BYTES = 1024;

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
    double cell = Region.side(region.crs()) / 8;
    return pieces.stream()
        .collect(Collectors.groupingBy(piece -> Cell.of(piece.bounds(), cell)))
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

  /** Returns at most how many bytes this adds to a serialized broadcast. */
  long serializedBytes() {
    return (long) ROW_BYTES + crs.length() + pieces.length;
  }

  byte[] pieces() {
    return pieces;
  }
}
