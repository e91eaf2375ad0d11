package org.landloom.label.raster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.RasterFile;
import org.landloom.grid.Window;
import org.landloom.label.legend.ClassTable;
import org.landloom.storage.Storage;

/**
 * The decoded blocks of a class raster's files, as runs of class numbers. Those used longest ago
 * are forgotten. Classes are numbered from 1 as they appear, and 0 is unlabelled.
 */
final class ClassBlocks implements AutoCloseable {
  private static final long MAX_BYTES = 64 << 20;
  private static final int MAX_OPEN_FILES = 16;

  /** Runs, each with the column before which it ends; {@code rows} has each row's first run. */
  private record Block(int[] rows, int[] ends, char[] classes) {
    long bytes() {
      return 200 + 4L * rows.length + 6L * ends.length;
    }
  }

  private record Key(Path file, int column, int row) {}

  private final Storage storage;
  private final BiFunction<ClassTile, String, @Nullable String> classOf;
  private final List<String> labels = new ArrayList<>(List.of(""));
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<Path, RasterFile> files = new HashMap<>();
  private final Map<Key, Block> blocks = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  /** {@code classOf} gives the class of a file's code, or null if it stands for none. */
  ClassBlocks(Storage storage, BiFunction<ClassTile, String, @Nullable String> classOf) {
    this.storage = storage;
    this.classOf = classOf;
  }

  /** Returns the classes seen so far, by their numbers. */
  List<String> labels() {
    return labels;
  }

  /** Writes a file's labelled pixels into those of a window, which may reach beyond the file. */
  void paint(ClassTile tile, Window window, char[] pixels) {
    Window inside = window.intersection(tile.frame().grid().all());
    Window chunk = ClassTile.chunk(file(tile).layout());
    for (int top = inside.row() / chunk.height() * chunk.height();
        top < inside.bottom();
        top += chunk.height()) {
      for (int left = inside.column() / chunk.width() * chunk.width();
          left < inside.right();
          left += chunk.width()) {
        Window place =
            new Window(left, top, chunk.width(), chunk.height())
                .intersection(tile.frame().grid().all());
        paint(block(tile, place), place, window, pixels);
      }
    }
  }

  private static void paint(Block block, Window place, Window window, char[] pixels) {
    Window part = place.intersection(window);
    int first = part.column() - place.column();
    int last = first + part.width();
    for (int row = part.row(); row < part.bottom(); row++) {
      int base = (row - window.row()) * window.width() + place.column() - window.column();
      int own = row - place.row();
      int run =
          Math.abs(
              Arrays.binarySearch(block.ends, block.rows[own], block.rows[own + 1], first) + 1);
      for (int column = first; column < last; run++) {
        int end = Math.min(last, block.ends[run]);
        if (block.classes[run] != 0) {
          Arrays.fill(pixels, base + column, base + end, block.classes[run]);
        }
        column = end;
      }
    }
  }

  private RasterFile file(ClassTile tile) {
    if (files.size() == MAX_OPEN_FILES && !files.containsKey(tile.path())) {
      close();
    }
    return files.computeIfAbsent(tile.path(), unused -> tile.pixels(storage));
  }

  private Block block(ClassTile tile, Window place) {
    Key key = new Key(tile.path(), place.column(), place.row());
    Block block = blocks.get(key);
    if (block == null) {
      Encoder encoder = new Encoder(tile, place.height());
      ValueRuns.forEach(tile.read(file(tile), place), encoder);
      block = encoder.block();
      bytes += block.bytes();
      for (Iterator<Block> oldest = blocks.values().iterator();
          bytes > MAX_BYTES && oldest.hasNext();
          oldest.remove()) {
        bytes -= oldest.next().bytes();
      }
      blocks.put(key, block);
    }
    return block;
  }

  private int number(ClassTile tile, double value) {
    String code = tile.code(value);
    String label = code == null ? null : classOf.apply(tile, code);
    if (label != null && !numbers.containsKey(label)) {
      ClassTable.checkSize(Storage.display(tile.path()), labels.size());
      numbers.put(label, labels.size());
      labels.add(label);
    }
    return numbers.getOrDefault(label, 0);
  }

  private final class Encoder implements ValueRuns.Sink {
    private final ClassTile tile;
    private final int[] rows;

    /** For the commonest codes, their class number plus 1. */
    private final int[] small = new int[256];

    private final Map<Double, Integer> large = new HashMap<>();
    private int[] ends = new int[256];
    private char[] classes = new char[256];
    private int count;

    Encoder(ClassTile tile, int height) {
      this.tile = tile;
      this.rows = new int[height + 1];
    }

    @Override
    public void accept(int row, int end, double value) {
      if (count == ends.length) {
        ends = Arrays.copyOf(ends, 2 * count);
        classes = Arrays.copyOf(classes, 2 * count);
      }
      int code = (int) value & 0xFF;
      if (code == value && small[code] == 0) {
        small[code] = 1 + number(tile, value);
      }
      ends[count] = end;
      classes[count] =
          (char)
              (code == value
                  ? small[code] - 1
                  : large.computeIfAbsent(value, same -> number(tile, same)));
      rows[row + 1] = ++count;
    }

    Block block() {
      return new Block(rows, Arrays.copyOf(ends, count), Arrays.copyOf(classes, count));
    }
  }

  @Override
  public void close() {
    files.values().forEach(RasterFile::close);
    files.clear();
  }
}
