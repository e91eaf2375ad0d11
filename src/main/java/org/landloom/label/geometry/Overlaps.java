package org.landloom.label.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.landloom.format.polygons.PolygonRepair;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * Finds the ground that pieces of one class, or of one layer, cover more than once. Most layers
 * have none, and pay only for looking at each piece's neighbours once. Pieces that do overlap are
 * merged by JTS.
 */
final class Overlaps {
  private static final byte APART = 1;
  private static final byte OVERLAPPING = 2;

  /** So many pieces are compared faster than the index is searched. */
  private static final int FEW = 48;

  private final List<Piece> pieces;
  private final Function<Envelope, int[]> near;
  private final Function<Piece.Origin, String> group;

  /** For each piece seen so far, the others of its class whose boxes overlap its own. */
  private final int[][] neighbours;

  /** What is known of each of those pairs. */
  private final byte[][] verdicts;

  /**
   * Takes pieces, and a search that returns the sorted positions of those near a box. Only pieces
   * of one {@code group} are merged.
   */
  Overlaps(
      List<Piece> pieces, Function<Envelope, int[]> near, Function<Piece.Origin, String> group) {
    this.group = group;
    this.pieces = pieces;
    this.near = near;
    this.neighbours = new int[pieces.size()][];
    this.verdicts = new byte[pieces.size()][];
  }

  /**
   * Returns by how much the pieces' areas in a footprint add up to more than their union, for each
   * group of a layer that has any overlap.
   *
   * @param areas of the pieces at {@code positions}
   */
  Map<String, Double> countedTwice(
      Footprint footprint, int layer, int[] positions, double[] areas) {
    Map<String, List<Integer>> involved = new HashMap<>();
    for (int i = 0; positions.length > 1 && i < positions.length; i++) {
      Piece.Origin origin = pieces.get(positions[i]).origin();
      if (origin.layer() == layer
          && areas[i] > 0
          && (positions.length > FEW || hasNeighbourAmong(positions[i], positions))
          && overlapsAny(positions[i], positions, areas)) {
        involved.computeIfAbsent(group.apply(origin), unused -> new ArrayList<>()).add(i);
      }
    }
    if (involved.isEmpty()) {
      return Map.of();
    }
    Map<String, Double> excess = new HashMap<>();
    involved.forEach(
        (label, members) ->
            excess.put(
                label,
                members.stream().mapToDouble(i -> areas[i]).sum()
                    - union(
                        footprint, members.stream().map(i -> pieces.get(positions[i])).toList())));
    return excess;
  }

  private static double union(Footprint footprint, List<Piece> members) {
    Geometry union =
        OverlayNGRobust.union(
            members.stream()
                .map(piece -> piece.rings().clip(footprint.bounds()).toGeometry())
                .toList());
    double[] triangles = footprint.parts();
    double area = triangles.length == 0 ? union.getArea() : 0;
    for (Polygon polygon :
        triangles.length == 0 ? List.<Polygon>of() : PolygonRepair.parts(union)) {
      Rings rings = Rings.of(polygon);
      for (int start = 0; start < triangles.length; start += 6) {
        area += ClippedArea.inTriangle(rings, Arrays.copyOfRange(triangles, start, start + 6));
      }
    }
    return area;
  }

  private boolean hasNeighbourAmong(int position, int[] positions) {
    Piece piece = pieces.get(position);
    for (int other : positions) {
      if (other != position && areNeighbours(piece, pieces.get(other))) {
        return true;
      }
    }
    return false;
  }

  private boolean areNeighbours(Piece one, Piece other) {
    Envelope a = one.bounds();
    Envelope b = other.bounds();
    return a.getMinX() < b.getMaxX()
        && b.getMinX() < a.getMaxX()
        && a.getMinY() < b.getMaxY()
        && b.getMinY() < a.getMaxY()
        && one.origin().layer() == other.origin().layer()
        && group.apply(one.origin()).equals(group.apply(other.origin()));
  }

  private boolean overlapsAny(int piece, int[] positions, double[] areas) {
    int[] others = neighbours(piece);
    for (int i = 0; i < others.length; i++) {
      int place = verdicts[piece][i] == APART ? -1 : Arrays.binarySearch(positions, others[i]);
      if (place >= 0 && areas[place] > 0) {
        if (verdicts[piece][i] == 0) {
          verdicts[piece][i] = verdict(Math.min(piece, others[i]), Math.max(piece, others[i]));
          int back = Arrays.binarySearch(neighbours(others[i]), piece);
          verdicts[others[i]][back] = verdicts[piece][i];
        }
        if (verdicts[piece][i] == OVERLAPPING) {
          return true;
        }
      }
    }
    return false;
  }

  private byte verdict(int first, int second) {
    Envelope box = pieces.get(first).bounds().intersection(pieces.get(second).bounds());
    double area = ClippedArea.shared(pieces.get(first).rings(), pieces.get(second).rings());
    return area > Cover.NOISE * (box.getWidth() + box.getHeight()) ? OVERLAPPING : APART;
  }

  private int[] neighbours(int position) {
    if (neighbours[position] == null) {
      Piece piece = pieces.get(position);
      int[] found = near.apply(piece.bounds());
      int count = 0;
      for (int candidate : found) {
        if (candidate != position && areNeighbours(piece, pieces.get(candidate))) {
          found[count++] = candidate;
        }
      }
      neighbours[position] = Arrays.copyOf(found, count);
      verdicts[position] = new byte[count];
    }
    return neighbours[position];
  }
}
