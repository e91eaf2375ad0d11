package org.landloom.label.geometry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * A small part of one reference polygon, in the CRS of the footprints. The pieces of a polygon tile
 * it without gap or overlap.
 */
public final class Piece {
  /**
   * The feature that a piece comes from.
   *
   * @param layer the position of its layer among those of the run
   * @param number its place in the layer; where features overlap, a later one is drawn on top
   * @param id what the labels call it
   * @param label its class
   * @param anchor one point that stands for the whole feature, where that is needed
   */
  public record Origin(int layer, long number, long id, String label, @Nullable Coordinate anchor) {
    /** A feature without an anchor. */
    public Origin(int layer, long number, long id, String label) {
      this(layer, number, id, label, null);
    }

    /** Returns this with its anchor in another CRS. */
    Origin convert(Crs from, Crs to) {
      if (anchor == null) {
        return this;
      }
      double[] point = from.convert(new double[] {anchor.x, anchor.y}, to);
      return new Origin(layer, number, id, label, new Coordinate(point[0], point[1]));
    }

    /** As equals, at a fraction of its cost before the JIT compiler has seen it. */
    boolean isSame(Origin other) {
      return number == other.number
          && layer == other.layer
          && id == other.id
          && label.equals(other.label);
    }
  }

  /** One order for all runs, so that sums do not depend on how the work was divided. */
  static final Comparator<Piece> ORDER =
      Comparator.<Piece>comparingInt(piece -> piece.origin.layer())
          .thenComparingLong(piece -> piece.origin.number())
          .thenComparing(Piece::bounds, Envelope::compareTo);

  private final Origin origin;
  private final Rings rings;

  Piece(Origin origin, Rings rings) {
    this.origin = origin;
    this.rings = rings;
  }

  Origin origin() {
    return origin;
  }

  Rings rings() {
    return rings;
  }

  /** Returns the bounding box. */
  public Envelope bounds() {
    return rings.bounds();
  }

  /** Packs pieces for {@link #unpack}. */
  public static byte[] pack(List<Piece> pieces) {
    int most = 0;
    for (Piece piece : pieces) {
      most += 45 + 3 * piece.origin.label().length();
      most += 4 * piece.rings.list().size() + 16 * piece.rings.vertices();
    }
    ByteBuffer buffer = ByteBuffer.allocate(most).order(ByteOrder.LITTLE_ENDIAN);
    for (Piece piece : pieces) {
      byte[] label = piece.origin.label().getBytes(UTF_8);
      buffer.putInt(label.length).put(label);
      buffer.putInt(piece.origin.layer()).putLong(piece.origin.number()).putLong(piece.origin.id());
      Coordinate anchor = piece.origin.anchor();
      buffer.put((byte) (anchor == null ? 0 : 1));
      if (anchor != null) {
        buffer.putDouble(anchor.x).putDouble(anchor.y);
      }
      buffer.putInt(piece.rings.list().size());
      for (double[] ring : piece.rings.list()) {
        buffer.putInt(ring.length).asDoubleBuffer().put(ring);
        buffer.position(buffer.position() + 8 * ring.length);
      }
    }
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  /** Returns the pieces that {@link #pack} packed. */
  public static List<Piece> unpack(byte[] packed) {
    List<Piece> pieces = new ArrayList<>();
    Map<String, String> labels = new HashMap<>();
    ByteBuffer buffer = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    while (buffer.hasRemaining()) {
      byte[] label = new byte[buffer.getInt()];
      buffer.get(label);
      Origin origin =
          new Origin(
              buffer.getInt(),
              buffer.getLong(),
              buffer.getLong(),
              labels.computeIfAbsent(new String(label, UTF_8), same -> same),
              buffer.get() == 0 ? null : new Coordinate(buffer.getDouble(), buffer.getDouble()));
      List<double[]> rings = new ArrayList<>();
      for (int left = buffer.getInt(); left > 0; left--) {
        double[] ring = new double[buffer.getInt()];
        buffer.asDoubleBuffer().get(ring);
        buffer.position(buffer.position() + 8 * ring.length);
        rings.add(ring);
      }
      pieces.add(new Piece(origin, new Rings(List.copyOf(rings))));
    }
    return pieces;
  }
}
