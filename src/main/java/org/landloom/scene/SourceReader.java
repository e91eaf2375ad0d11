package org.landloom.scene;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.grid.AreaMean;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Warp;
import org.landloom.grid.Window;
import org.landloom.scene.sensor.ValidValues;
import org.landloom.storage.Storage;

/** Reads some channels of one image for a {@link SceneReader}. */
final class SourceReader implements AutoCloseable {
  /** A step that samples more source pixels than this is read in quarters. */
  private static final long MAX_PIXELS = 2 << 20;

  /** A part of a step, the pixels that it needs, and their place in the cache's plan. */
  private record Piece(Window target, Window source, int index) {}

  private final List<Frame> plan;
  private final Warps warps;
  private final Frame frame;
  private final SampleType type;
  private final List<Window> needed = new ArrayList<>();
  private final List<List<Piece>> pieces = new ArrayList<>();
  private @Nullable RasterFile file;
  private @Nullable BlockCache cache;

  /**
   * Plans the reads.
   *
   * @param byArea whether a step needs all pixels under it, or only those under its centres
   * @param columns how many the image needs at least, if it has overviews
   */
  SourceReader(
      Storage storage,
      BandSource source,
      List<Integer> channels,
      List<Frame> plan,
      boolean byArea,
      int columns,
      Warps warps) {
    this.plan = plan;
    this.warps = warps;
    try {
      Grid grid = source.frame().grid();
      RasterFile image = null;
      if (byArea) {
        file = source.open(storage, Collections.max(channels));
        image = columns < grid.columns() ? file.reduced(columns) : file;
        grid =
            file.equals(image)
                ? grid
                : grid.withSize(image.layout().columns(), image.layout().rows());
      }
      this.frame = new Frame(grid, source.frame().crs());
      this.type = image == null ? source.type() : image.layout().type();
      for (Frame step : plan) {
        List<Piece> own = new ArrayList<>();
        if (byArea) {
          frame.under(step).ifPresent(window -> add(step.grid().all(), window, own));
        } else {
          divide(warps.between(frame, step), step.grid().all(), own);
        }
        pieces.add(own);
      }
      if (image == null && !needed.isEmpty()) {
        file = source.open(storage, Collections.max(channels));
        image = file;
      }
      cache = image == null ? null : new BlockCache(image, needed, channels);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void add(Window target, Window source, List<Piece> found) {
    found.add(new Piece(target, source, needed.size()));
    needed.add(source);
  }

  private void divide(Warp warp, Window target, List<Piece> found) {
    warp.source(target)
        .ifPresent(
            source -> {
              if ((long) source.width() * source.height() > MAX_PIXELS && target.size() > 1) {
                target
                    .tiles((target.width() + 1) / 2, (target.height() + 1) / 2)
                    .forEach(quarter -> divide(warp, quarter, found));
              } else {
                add(target, source, found);
              }
            });
  }

  boolean touches(int step) {
    return !pieces.get(step).isEmpty();
  }

  private Tile stored(Piece piece, Band band, int channel) {
    Tile tile = requireNonNull(cache).read(piece.index, channel);
    for (double code : band.valid().codes()) {
      TileValues.replaceInvalid(
          tile, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, code, band.noData());
    }
    return tile;
  }

  /** Returns a channel on a grid over the ground of a step. */
  Tile tile(Band band, int channel, int step, Frame target) {
    Grid to = target.grid();
    double missing = type.holds(band.noData()) ? band.noData() : 0;
    if (!touches(step)) {
      return Tiles.filled(type, to.columns(), to.rows(), missing);
    }
    Piece piece = pieces.get(step).get(0);
    Tile stored = stored(piece, band, channel);
    ValidValues valid = band.valid();
    if (band.type().isMeasure() && type.holds(band.noData())) {
      TileValues.replaceInvalid(stored, valid.min(), valid.max(), valid.fill(), missing);
    }
    Grid from = frame.grid().part(piece.source);
    boolean sameCrs = frame.crs().equals(target.crs());
    if (sameCrs && from.matches(to)) {
      return stored;
    }
    return sameCrs && band.type().flags() == null
        ? AreaMean.of(stored, from, to, band.noData(), missing)
        : warps.between(frame, target).apply(stored, piece.source, missing);
  }

  /** Returns a band under a step's pixel centres. {@code convert} fills an array from a tile. */
  double[] values(
      Band band, int step, double[] spare, BiFunction<Tile, double[], double[]> convert) {
    Window window = plan.get(step).grid().all();
    Warp warp = warps.between(frame, plan.get(step));
    List<Piece> own = pieces.get(step);
    if (own.size() == 1 && own.get(0).target.equals(window)) {
      return warp.apply(
          convert.apply(stored(own.get(0), band, band.channel()), spare),
          own.get(0).source,
          window);
    }
    double[] values = TileValues.blank(window.size(), spare);
    for (Piece piece : own) {
      Window place = piece.target;
      double[] part =
          warp.apply(
              convert.apply(stored(piece, band, band.channel()), new double[0]),
              piece.source,
              place);
      for (int row = 0; row < place.height(); row++) {
        System.arraycopy(
            part,
            row * place.width(),
            values,
            (place.row() + row) * window.width() + place.column(),
            place.width());
      }
    }
    return values;
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
