package org.landloom.scene.composite;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.grid.Warp;
import org.landloom.grid.Window;
import org.landloom.scene.sensor.Layer;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.storage.Storage;

/** Reads some channels of one image onto a planned series of windows of another grid. */
final class SourceReader implements AutoCloseable {
  /** A window that needs more source pixels than this is read in quarters. */
  private static final long MAX_PIXELS = 2 << 20;

  private record Piece(Window target, Window source, int index) {}

  private final Warp warp;
  private final ValueTables tables;
  private final List<Window> plan;
  private final List<Window> needed = new ArrayList<>();
  private final List<List<Piece>> pieces = new ArrayList<>();
  private final @Nullable RasterFile file;
  private final @Nullable BlockCache cache;

  SourceReader(
      Storage storage,
      Layer.Source source,
      List<Integer> channels,
      Warp warp,
      ValueTables tables,
      List<Window> plan) {
    this.tables = tables;
    this.warp = warp;
    this.plan = plan;
    for (Window window : plan) {
      List<Piece> own = new ArrayList<>();
      divide(window, own);
      pieces.add(own);
    }
    this.file = needed.isEmpty() ? null : source.open(storage);
    this.cache = file == null ? null : new BlockCache(file, needed, channels);
  }

  private void divide(Window target, List<Piece> found) {
    warp.source(target)
        .ifPresent(
            source -> {
              if ((long) source.width() * source.height() > MAX_PIXELS && target.size() > 1) {
                target
                    .tiles((target.width() + 1) / 2, (target.height() + 1) / 2)
                    .forEach(quarter -> divide(quarter, found));
              } else {
                found.add(new Piece(target, source, needed.size()));
                needed.add(source);
              }
            });
  }

  boolean touches(int index) {
    return !pieces.get(index).isEmpty();
  }

  /** Returns a layer in the plan's window {@code index}, as {@link ValueTables#convert} does. */
  double[] read(Layer layer, @Nullable QualityFlags mask, int index, double[] spare) {
    Window window = plan.get(index);
    List<Piece> own = pieces.get(index);
    if (own.size() == 1 && own.get(0).target.equals(window)) {
      return read(layer, mask, own.get(0), spare);
    }
    double[] values = Sampler.blank(window, spare);
    for (Piece piece : own) {
      double[] part = read(layer, mask, piece, new double[0]);
      Window place = piece.target;
      for (int row = 0; row < place.height(); row++) {
        System.arraycopy(
            part,
            row * place.width(),
            values,
            (place.row() - window.row() + row) * window.width() + place.column() - window.column(),
            place.width());
      }
    }
    return values;
  }

  private double[] read(Layer layer, @Nullable QualityFlags mask, Piece piece, double[] spare) {
    return warp.apply(
        tables.convert(
            layer, mask, requireNonNull(cache).read(piece.index, layer.channel()), spare),
        piece.source,
        piece.target);
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
