package org.landloom.label.geometry;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** The reference pieces under a block of footprints, ready to measure each of them. */
public final class Cover {
  /** An overlap thinner than this many units, all along a footprint, is rounding and not area. */
  static final double NOISE = 4e-9;

  private final List<Piece> pieces;
  private final STRtree index = new STRtree();
  private final Overlaps overlaps;

  /** Indexes pieces, which are all in one CRS. */
  public Cover(List<Piece> pieces) {
    this.pieces = pieces.stream().sorted(Piece.ORDER).toList();
    for (int i = 0; i < this.pieces.size(); i++) {
      index.insert(this.pieces.get(i).bounds(), i);
    }
    this.overlaps = new Overlaps(this.pieces, this::near);
  }

  private int[] near(Envelope box) {
    List<?> found = index.query(box);
    int[] positions = new int[found.size()];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = (Integer) found.get(i);
    }
    Arrays.sort(positions);
    return positions;
  }

  /** Returns the coverage of a footprint by each of the first {@code layers} layers. */
  public List<Coverage> measure(Footprint footprint, int layers) {
    if (footprint.corners() < 3) {
      Traverse traverse =
          new Traverse(footprint, box -> IntStream.of(near(box)).mapToObj(pieces::get).toList());
      return IntStream.range(0, layers).mapToObj(traverse::coverage).toList();
    }
    Envelope box = footprint.bounds();
    int[] positions = near(box);
    double[] areas = new double[positions.length];
    double[] triangles = footprint.parts();
    if (triangles.length == 0) {
      Arrays.setAll(areas, i -> ClippedArea.inBox(pieces.get(positions[i]).rings(), box));
    }
    for (int start = 0; start < triangles.length; start += 6) {
      double[] triangle = Arrays.copyOfRange(triangles, start, start + 6);
      for (int position : near(new Rings(List.of(triangle)).bounds())) {
        areas[Arrays.binarySearch(positions, position)] +=
            ClippedArea.inTriangle(pieces.get(position).rings(), triangle);
      }
    }
    List<Coverage> coverages = new ArrayList<>(layers);
    for (int layer = 0; layer < layers; layer++) {
      coverages.add(coverage(footprint, layer, positions, areas));
    }
    return coverages;
  }

  private Coverage coverage(Footprint footprint, int layer, int[] positions, double[] areas) {
    double noise = NOISE * (footprint.bounds().getWidth() + footprint.bounds().getHeight());
    double whole = footprint.area();
    SortedMap<String, Double> shares = new TreeMap<>();
    List<Long> ids = new ArrayList<>();
    // The pieces of one polygon follow each other.
    for (int i = 0; i < positions.length; ) {
      Piece.Origin origin = pieces.get(positions[i]).origin();
      double area = 0;
      while (i < positions.length && origin.isSame(pieces.get(positions[i]).origin())) {
        area += areas[i++];
      }
      if (origin.layer() == layer && area > noise && Coverage.rounded(area / whole) > 0) {
        shares.merge(origin.label(), area / whole, Double::sum);
        int place = Collections.binarySearch(ids, origin.id());
        if (place < 0) {
          ids.add(-place - 1, origin.id());
        }
      }
    }
    overlaps
        .countedTwice(footprint, layer, positions, areas)
        .forEach(
            (label, area) -> shares.computeIfPresent(label, (same, share) -> share - area / whole));
    shares.replaceAll((label, share) -> Math.min(1, Coverage.rounded(share)));
    return new Coverage(shares, ids);
  }

  /** Draws a layer whose classes are numbers: each pixel gets the class under its centre. */
  public Tile map(int layer, Grid grid, int uncovered) {
    Tile map = Tiles.blank(SampleType.UINT16, grid.columns(), grid.rows());
    Tiles.fill(map, 0, Tiles.size(map), uncovered);
    ScanlineFill fill = new ScanlineFill(grid);
    for (int position : near(grid.bounds())) {
      Piece piece = pieces.get(position);
      if (piece.origin().layer() == layer) {
        int value = Integer.parseInt(piece.origin().label());
        fill.draw(piece.rings(), (from, to) -> Tiles.fill(map, from, to, value));
      }
    }
    return map;
  }

  /**
   * Returns for each class of a layer the pixels whose centres it covers, as pairs of a first index
   * and an end, counted row by row. Classes may overlap.
   */
  public SortedMap<String, int[]> runs(int layer, Grid grid) {
    SortedMap<String, List<Piece>> classes = new TreeMap<>();
    for (int position : near(grid.bounds())) {
      Piece piece = pieces.get(position);
      if (piece.origin().layer() == layer) {
        classes.computeIfAbsent(piece.origin().label(), unused -> new ArrayList<>()).add(piece);
      }
    }
    ScanlineFill fill = new ScanlineFill(grid);
    SortedMap<String, int[]> runs = new TreeMap<>();
    classes.forEach(
        (label, own) -> {
          BitSet covered = new BitSet();
          own.forEach(piece -> fill.draw(piece.rings(), covered::set));
          IntStream.Builder ends = IntStream.builder();
          for (int from = covered.nextSetBit(0); from >= 0; ) {
            int to = covered.nextClearBit(from);
            ends.add(from).add(to);
            from = covered.nextSetBit(to);
          }
          runs.put(label, ends.build().toArray());
        });
    return runs;
  }
}
