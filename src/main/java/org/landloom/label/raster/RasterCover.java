package org.landloom.label.raster;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.geometry.Footprint;
import org.landloom.label.legend.LabelLayer;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * A class raster under a block of footprints. A pixel is a piece of ground of its class, so shares
 * are exact areas, as for polygons. A footprint's ids are the codes under it.
 *
 * <p>Footprints are taken in cells of at most 2.5 km, which bounds the memory, and within which the
 * raster's pixels have an even size on the ground.
 */
public final class RasterCover implements Cover.Pixels {
  private static final double CELL_METRES = 2500;
  private static final int CELL_PIXELS = 512;

  /** Between CRSs, an edge is followed in steps of this share of a cell. */
  private static final double STEP = 1 / 16.0;

  private static final int LANES = 4;

  private final Crs crs;
  private final List<Mosaic> mosaics;
  private final ClassBlocks blocks;
  private final double pixel;
  private final double side;
  private final PixelCoverage coverage = new PixelCoverage();
  private char[] pixels = new char[0];
  private double[] sums = new double[16];

  /** Prepares for footprints within a rectangle. Files are opened when they are needed. */
  public RasterCover(Storage storage, ClassTiles raster, LabelLayer layer, Crs crs, Envelope area) {
    this.crs = crs;
    this.mosaics = Mosaic.of(raster.under(crs, area), crs);
    this.blocks =
        new ClassBlocks(
            storage, (tile, code) -> layer.requiredClassOf(code, Storage.display(tile.path())));
    this.pixel =
        mosaics.stream()
                .map(Mosaic::frame)
                .mapToDouble(frame -> frame.grid().cellWidth() * frame.crs().metresPerUnit())
                .min()
                .orElse(CELL_METRES)
            / crs.metresPerUnit();
    this.side = Math.min(CELL_METRES / crs.metresPerUnit(), CELL_PIXELS * pixel);
  }

  @Override
  public Coverage measure(Footprint footprint) {
    if (mosaics.isEmpty()) {
      return Coverage.NONE;
    }
    Map<Integer, Double> sizes = new HashMap<>();
    double whole;
    if (footprint.corners() < 3) {
      whole =
          footprint.forEachSegment((x, y, dx, dy, weight) -> follow(x, y, dx, dy, weight, sizes));
    } else {
      whole = footprint.area();
      Envelope box = footprint.bounds();
      for (Envelope cell :
          divide(
              box,
              (int) Math.ceil(box.getWidth() / side),
              (int) Math.ceil(box.getHeight() / side))) {
        add(footprint, cell, sizes);
      }
    }
    SortedMap<String, Double> shares = new TreeMap<>();
    sizes.forEach(
        (number, size) -> {
          if (number > 0 && Coverage.rounded(size / whole) > 0) {
            shares.put(blocks.labels().get(number), Math.min(1, Coverage.rounded(size / whole)));
          }
        });
    return new Coverage(shares, shares.keySet().stream().map(Long::valueOf).sorted().toList());
  }

  private static List<Envelope> divide(Envelope box, int columns, int rows) {
    Grid grid = Grid.over(box, 1).withSize(Math.max(1, columns), Math.max(1, rows));
    return box.getArea() == 0
        ? List.of()
        : columns * rows == 1
            ? List.of(box)
            : grid.all().tiles(1, 1).stream().map(one -> grid.part(one).bounds()).toList();
  }

  /** Adds the areas in a cell. Where mosaics meet, or a CRS ends, the cell is divided further. */
  private void add(Footprint footprint, Envelope cell, Map<Integer, Double> areas) {
    List<double[]> rings = footprint.ringsIn(cell);
    boolean divisible = Math.max(cell.getWidth(), cell.getHeight()) > pixel;
    boolean unclear = false;
    List<Map<Integer, Double>> found = new ArrayList<>();
    for (Mosaic mosaic : rings.isEmpty() ? List.<Mosaic>of() : mosaics) {
      Lattice lattice = new Lattice(cell, crs, mosaic.frame());
      Optional<Window> window = lattice.window();
      unclear |= window.isEmpty() && !lattice.isUndefined();
      if (window.filter(mosaic::touches).isPresent()) {
        Map<Integer, Double> shares = shares(mosaic, lattice, window.get(), rings);
        if (shares.keySet().stream().anyMatch(number -> number > 0)) {
          found.add(shares);
        }
        if (!shares.containsKey(0)) {
          break;
        }
      }
    }
    if (divisible && (unclear || found.size() > 1)) {
      divide(cell, 2, 2).forEach(quarter -> add(footprint, quarter, areas));
      return;
    }
    double area = footprint.areaIn(cell);
    double left = 1;
    for (Map<Integer, Double> shares : found) {
      double labelled = 1 - shares.getOrDefault(0, 0.0);
      double taken = area * Math.min(1, left / labelled);
      shares.forEach((number, share) -> areas.merge(number, share * taken, Double::sum));
      left = Math.max(0, left - labelled);
    }
  }

  /** Returns the share of the rings' area that each class has, by its number. */
  private Map<Integer, Double> shares(
      Mosaic mosaic, Lattice lattice, Window window, List<double[]> rings) {
    read(mosaic, window);
    coverage.start(window.width(), window.height());
    double step = mosaic.frame().crs().equals(crs) ? Double.POSITIVE_INFINITY : STEP * side;
    rings.forEach(ring -> outline(ring, step, lattice, window));
    sums =
        sums.length < LANES * blocks.labels().size()
            ? new double[2 * LANES * blocks.labels().size()]
            : sums;
    // In degrees, pixels narrow towards the poles.
    Grid grid = mosaic.frame().grid();
    double middle = window.row() + window.height() / 2.0;
    double growth =
        mosaic.frame().crs().isGeographic()
            ? Math.tan(Math.toRadians(grid.uly() - middle * grid.cellHeight()))
                * Math.toRadians(grid.cellHeight())
            : 0;
    coverage.walk(
        (row, from, to, share) ->
            tally(
                row * window.width() + from,
                row * window.width() + to,
                share * (1 + growth * (window.row() + row + 0.5 - middle))));
    Map<Integer, Double> shares = new HashMap<>();
    double total = 0;
    for (int number = 0; number < blocks.labels().size(); number++) {
      double sum = 0;
      for (int lane = LANES * number; lane < LANES * (number + 1); lane++) {
        sum += sums[lane];
        sums[lane] = 0;
      }
      if (sum > 0) {
        shares.put(number, sum);
        total += sum;
      }
    }
    double all = total;
    shares.replaceAll((number, sum) -> sum / all);
    return shares;
  }

  private void outline(double[] ring, double step, Lattice lattice, Window window) {
    double column = lattice.column(ring[ring.length - 2], ring[ring.length - 1]) - window.column();
    double row = lattice.row(ring[ring.length - 2], ring[ring.length - 1]) - window.row();
    for (int to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
      double dx = ring[from] - ring[to];
      double dy = ring[from + 1] - ring[to + 1];
      int parts = (int) Math.max(1, Math.ceil(Math.max(Math.abs(dx), Math.abs(dy)) / step));
      for (int left = parts - 1; left >= 0; left--) {
        double x = ring[to] + dx * left / parts;
        double y = ring[to + 1] + dy * left / parts;
        double nextColumn = lattice.column(x, y) - window.column();
        double nextRow = lattice.row(x, y) - window.row();
        coverage.add(column, row, nextColumn, nextRow);
        column = nextColumn;
        row = nextRow;
      }
    }
  }

  /**
   * Neighbours are mostly of one class, and add to different sums, so that none waits for the last.
   */
  private void tally(int from, int to, double weight) {
    char[] classes = pixels;
    double[] own = sums;
    for (int i = from; i < to; i++) {
      own[LANES * classes[i] + (i & (LANES - 1))] += weight;
    }
  }

  private void read(Mosaic mosaic, Window window) {
    pixels = pixels.length < window.size() ? new char[window.size()] : pixels;
    mosaic.read(blocks, window, pixels);
  }

  /**
   * Adds what each class has of a segment, which is cut at the edges of the pixels; or of a point.
   */
  private void follow(
      double x, double y, double dx, double dy, double weight, Map<Integer, Double> sizes) {
    int parts = (int) Math.max(1, Math.ceil(Math.hypot(dx, dy) / (STEP * side)));
    NavigableSet<Double> cuts = new TreeSet<>(List.of(0.0, 1.0));
    for (int part = 0; part < parts; part++) {
      double from = (double) part / parts;
      double to = (part + 1.0) / parts;
      for (Mosaic mosaic : mosaics) {
        double[] start = place(mosaic, x + from * dx, y + from * dy);
        double[] end = place(mosaic, x + to * dx, y + to * dy);
        for (int axis = 0; axis < 2; axis++) {
          double span = end[axis] - start[axis];
          for (int edge = (int) Math.floor(Math.min(start[axis], end[axis])) + 1;
              edge < Math.max(start[axis], end[axis]) && Math.abs(span) < 8 * CELL_PIXELS;
              edge++) {
            cuts.add(from + (to - from) * (edge - start[axis]) / span);
          }
        }
      }
    }
    double before = 0;
    for (double cut : cuts.tailSet(0.0, false)) {
      double middle = (before + cut) / 2;
      sizes.merge(classAt(x + middle * dx, y + middle * dy), weight * (cut - before), Double::sum);
      before = cut;
    }
  }

  private double[] place(Mosaic mosaic, double x, double y) {
    double[] point = crs.convert(new double[] {x, y}, mosaic.frame().crs());
    return new double[] {
      mosaic.frame().grid().column(point[0]), mosaic.frame().grid().row(point[1])
    };
  }

  private int classAt(double x, double y) {
    for (Mosaic mosaic : mosaics) {
      double[] place = place(mosaic, x, y);
      if (Math.abs(place[0]) + Math.abs(place[1]) < 1e9) {
        read(mosaic, new Window((int) Math.floor(place[0]), (int) Math.floor(place[1]), 1, 1));
        if (pixels[0] != 0) {
          return pixels[0];
        }
      }
    }
    return 0;
  }

  @Override
  public Tile map(Grid grid, ToIntFunction<String> valueOf, int uncovered) {
    char[] numbers = new char[grid.columns() * grid.rows()];
    int cells = (int) Math.max(1, side / grid.cellWidth());
    for (Window part : grid.all().tiles(cells, cells)) {
      // From the last, so that the first lies on top.
      for (int i = mosaics.size() - 1; i >= 0; i--) {
        draw(mosaics.get(i), grid, part, numbers);
      }
    }
    int[] values = new int[blocks.labels().size()];
    Arrays.fill(values, -1);
    values[0] = uncovered;
    short[] map = new short[numbers.length];
    for (int i = 0; i < map.length; i++) {
      if (values[numbers[i]] < 0) {
        values[numbers[i]] = valueOf.applyAsInt(blocks.labels().get(numbers[i]));
      }
      map[i] = (short) values[numbers[i]];
    }
    return Tiles.ofCells(SampleType.UINT16, grid.columns(), grid.rows(), map);
  }

  private void draw(Mosaic mosaic, Grid grid, Window part, char[] numbers) {
    Grid own = grid.part(part);
    Lattice lattice = new Lattice(own.bounds(), crs, mosaic.frame());
    Window window = lattice.window().orElse(null);
    if (window == null && part.size() == 1) {
      Coordinate centre = own.bounds().centre();
      numbers[part.row() * grid.columns() + part.column()] = (char) classAt(centre.x, centre.y);
    } else if (window == null) {
      part.tiles((part.width() + 1) / 2, (part.height() + 1) / 2)
          .forEach(quarter -> draw(mosaic, grid, quarter, numbers));
    } else if (mosaic.touches(window)) {
      read(mosaic, window);
      int[] places = new int[part.width()];
      for (int row = 0; row < part.height(); row++) {
        lattice.locate(own, row, window, places);
        int base = (part.row() + row) * grid.columns() + part.column();
        for (int column = 0; column < places.length; column++) {
          if (pixels[places[column]] != 0) {
            numbers[base + column] = pixels[places[column]];
          }
        }
      }
    }
  }

  @Override
  public void close() {
    blocks.close();
  }
}
