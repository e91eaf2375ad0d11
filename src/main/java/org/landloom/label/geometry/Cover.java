package org.landloom.label.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.landloom.raster.Grid;
import org.landloom.raster.Pixels;
import org.landloom.raster.SampleType;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** The reference pieces under a block of footprints, ready to measure each of them. */
public final class Cover {
  /** An overlap thinner than this many units, all along a footprint, is rounding and not area. */
  private static final double NOISE = 4e-9;

  private final List<Piece> pieces;
  private final STRtree index = new STRtree();

  /** Indexes pieces, which are all in one CRS. */
  public Cover(List<Piece> pieces) {
    this.pieces = pieces.stream().sorted(Piece.ORDER).toList();
    for (int i = 0; i < this.pieces.size(); i++) {
      index.insert(this.pieces.get(i).bounds(), i);
    }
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
    Map<Piece.Origin, Double> areas = new LinkedHashMap<>();
    Envelope box = footprint.bounds();
    double[] triangles = footprint.triangles();
    if (triangles.length == 0) {
      for (int position : near(box)) {
        Piece piece = pieces.get(position);
        areas.merge(piece.origin(), ClippedArea.inBox(piece.rings(), box), Double::sum);
      }
    }
    for (int start = 0; start < triangles.length; start += 6) {
      double[] triangle = Arrays.copyOfRange(triangles, start, start + 6);
      for (int position : near(new Rings(List.of(triangle)).bounds())) {
        Piece piece = pieces.get(position);
        areas.merge(piece.origin(), ClippedArea.inTriangle(piece.rings(), triangle), Double::sum);
      }
    }
    double noise = NOISE * (box.getWidth() + box.getHeight());
    areas.values().removeIf(area -> area <= noise);
    List<Coverage> coverages = new ArrayList<>(layers);
    for (int layer = 0; layer < layers; layer++) {
      coverages.add(coverage(areas, layer, footprint.area()));
    }
    return coverages;
  }

  private static Coverage coverage(Map<Piece.Origin, Double> areas, int layer, double whole) {
    SortedMap<String, Double> shares = new TreeMap<>();
    SortedSet<Long> ids = new TreeSet<>();
    for (Map.Entry<Piece.Origin, Double> area : areas.entrySet()) {
      double share = area.getValue() / whole;
      if (area.getKey().layer() == layer && Coverage.rounded(share) > 0) {
        shares.merge(area.getKey().label(), share, Double::sum);
        ids.add(area.getKey().id());
      }
    }
    shares.replaceAll((label, share) -> Math.min(1, Coverage.rounded(share)));
    return new Coverage(shares, List.copyOf(ids));
  }

  /** Draws a layer whose classes are numbers: each pixel gets the class under its centre. */
  public Pixels map(int layer, Grid grid, int uncovered) {
    Pixels map = new Pixels(SampleType.UINT16, grid.columns(), grid.rows());
    map.fill(0, map.size(), uncovered);
    ScanlineFill fill = new ScanlineFill(grid, map);
    for (int position : near(grid.bounds())) {
      Piece piece = pieces.get(position);
      if (piece.origin().layer() == layer) {
        fill.draw(piece.rings(), Integer.parseInt(piece.origin().label()));
      }
    }
    return map;
  }
}
