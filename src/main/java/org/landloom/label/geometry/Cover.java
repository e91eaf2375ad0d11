package org.landloom.label.geometry;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * The polygons' pieces and the class rasters under a block of footprints, ready to measure each of
 * them.
 */
public final class Cover implements AutoCloseable {
  /** A layer that is a raster. */
  public interface Pixels extends AutoCloseable {
    /** Returns what it has under a footprint. */
    Coverage measure(Footprint footprint);

    /** Draws it as {@link Cover#map} does. */
    Tile map(Grid grid, ToIntFunction<String> valueOf, int uncovered);

    @Override
    void close();
  }

  /** An overlap thinner than this many units, all along a footprint, is rounding and not area. */
  static final double NOISE = 4e-9;

  private final List<Piece> pieces;
  private final BoxIndex index;
  private final Overlaps overlaps;
  private final Overlaps ofAllClasses;
  private final Map<Integer, Pixels> rasters;

  /** Indexes pieces, which are all in one CRS. */
  public Cover(List<Piece> pieces) {
    this(pieces, Map.of());
  }

  /** The same with rasters, by their position among the layers. They close with this. */
  public Cover(List<Piece> pieces, Map<Integer, Pixels> rasters) {
    this.rasters = rasters;
    this.pieces = pieces.stream().sorted(Piece.ORDER).toList();
    this.index = new BoxIndex(this.pieces.stream().map(Piece::bounds).toList());
    this.overlaps = new Overlaps(this.pieces, this::near, Piece.Origin::label);
    this.ofAllClasses = new Overlaps(this.pieces, this::near, origin -> "");
  }

  private int[] near(Envelope box) {
    return index.near(box);
  }

  /** Returns the coverage of a footprint by each of the first {@code layers} layers. */
  public List<Coverage> measure(Footprint footprint, int layers) {
    int[] positions = footprint.corners() < 3 ? new int[0] : near(footprint.bounds());
    double[] areas = areas(footprint, positions);
    List<Coverage> coverages = new ArrayList<>(layers);
    for (int layer = 0; layer < layers; layer++) {
      Pixels raster = rasters.get(layer);
      if (raster != null) {
        coverages.add(raster.measure(footprint));
      } else if (footprint.corners() < 3) {
        coverages.add(new Traverse(footprint, this::piecesNear).coverage(layer));
      } else {
        coverages.add(coverage(footprint, layer, positions, areas));
      }
    }
    return coverages;
  }

  private List<Piece> piecesNear(Envelope box) {
    return IntStream.of(near(box)).mapToObj(pieces::get).toList();
  }

  /**
   * Returns the share of an area that lies under any class of a layer, given its {@link #measure}.
   */
  public double covered(Footprint footprint, int layer, Coverage coverage) {
    if (rasters.containsKey(layer) || coverage.shares().size() < 2) {
      return coverage.total();
    }
    int[] positions =
        IntStream.of(near(footprint.bounds()))
            .filter(position -> pieces.get(position).origin().layer() == layer)
            .toArray();
    double[] areas = areas(footprint, positions);
    return (DoubleStream.of(areas).sum()
            - ofAllClasses.countedTwice(footprint, layer, positions, areas).getOrDefault("", 0.0))
        / footprint.area();
  }

  private double[] areas(Footprint footprint, int[] positions) {
    Envelope box = footprint.bounds();
    double[] areas = new double[positions.length];
    double[] triangles = footprint.parts();
    if (triangles.length == 0) {
      Arrays.setAll(areas, i -> ClippedArea.inBox(pieces.get(positions[i]).rings(), box));
    }
    for (int start = 0; positions.length > 0 && start < triangles.length; start += 6) {
      double[] triangle = Arrays.copyOfRange(triangles, start, start + 6);
      for (int position : near(new Rings(List.of(triangle)).bounds())) {
        int place = Arrays.binarySearch(positions, position);
        if (place >= 0) {
          areas[place] += ClippedArea.inTriangle(pieces.get(position).rings(), triangle);
        }
      }
    }
    return areas;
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

  /** Draws a layer: each pixel gets the value of the class under its centre, as uint16. */
  public Tile map(int layer, Grid grid, ToIntFunction<String> valueOf, int uncovered) {
    Pixels raster = rasters.get(layer);
    return raster == null
        ? draw(
            layer, grid, SampleType.UINT16, origin -> valueOf.applyAsInt(origin.label()), uncovered)
        : raster.map(grid, valueOf, uncovered);
  }

  /**
   * Draws which polygon lies under each pixel's centre, as its place from 1 among sorted ids, or 0.
   */
  public Tile instances(int layer, Grid grid, List<Long> ids) {
    SampleType type = SampleType.UINT16.holds(ids.size()) ? SampleType.UINT16 : SampleType.INT32;
    return draw(
        layer,
        grid,
        type,
        origin -> Math.max(0, Collections.binarySearch(ids, origin.id()) + 1),
        0);
  }

  /** Returns the anchors of the polygons with some sorted ids in a box, if they have any. */
  public List<Coordinate> anchors(int layer, Envelope box, List<Long> ids) {
    return piecesNear(box).stream()
        .map(Piece::origin)
        .filter(
            origin -> origin.layer() == layer && Collections.binarySearch(ids, origin.id()) >= 0)
        .flatMap(origin -> Stream.ofNullable(origin.anchor()))
        .distinct()
        .toList();
  }

  private Tile draw(
      int layer, Grid grid, SampleType type, ToIntFunction<Piece.Origin> valueOf, int uncovered) {
    Tile map = Tiles.blank(type, grid.columns(), grid.rows());
    Tiles.fill(map, 0, Tiles.size(map), uncovered);
    ScanlineFill fill = new ScanlineFill(grid);
    for (int position : near(grid.bounds())) {
      Piece piece = pieces.get(position);
      if (piece.origin().layer() == layer) {
        int value = valueOf.applyAsInt(piece.origin());
        fill.draw(piece.rings(), (from, to) -> Tiles.fill(map, from, to, value));
      }
    }
    return map;
  }

  @Override
  public void close() {
    rasters.values().forEach(Pixels::close);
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
