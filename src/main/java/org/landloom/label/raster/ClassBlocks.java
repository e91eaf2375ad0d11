package org.landloom.label.raster;

import geotrellis.raster.Tile;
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
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.label.legend.ClassTable;
import org.landloom.storage.Storage;

/**
 * The decoded blocks of a class raster's files. Those used longest ago are forgotten. Classes are
 * numbered from 1 as they appear, and 0 is unlabelled.
 */
final class ClassBlocks implements AutoCloseable {
  private static final long MAX_BYTES = 64 << 20;
  private static final int MAX_OPEN_FILES = 16;

  /** In a table of class numbers, a code that has not been met. */
  private static final char UNMET = 0xFFFF;

  /** Pixels as they are stored if they are bytes, which most are, and else as class numbers. */
  private static final class Block {
    private final byte[] codes;
    private final char[] classes;

    Block(byte[] codes, char[] classes) {
      this.codes = codes;
      this.classes = classes;
    }

    long bytes() {
      return 200L + codes.length + 2L * classes.length;
    }
  }

  private record Key(Path file, int column, int row) {}

  private final Storage storage;
  private final BiFunction<ClassTile, String, @Nullable String> classOf;
  private final List<String> labels = new ArrayList<>(List.of(""));
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<Path, RasterFile> files = new HashMap<>();
  private final Map<Path, char[]> tables = new HashMap<>();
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

  /** Writes a file's class numbers into those of a window, which may reach beyond the file. */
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
        paint(tile, block(tile, place), place, window, pixels);
      }
    }
  }

  private void paint(ClassTile tile, Block block, Window place, Window window, char[] pixels) {
    Window part = place.intersection(window);
    char[] table =
        tables.computeIfAbsent(
            tile.path(), unused -> String.valueOf(UNMET).repeat(256).toCharArray());
    for (int row = part.row(); row < part.bottom(); row++) {
      int from = (row - place.row()) * place.width() + part.column() - place.column();
      int to = (row - window.row()) * window.width() + part.column() - window.column();
      if (block.classes.length > 0) {
        System.arraycopy(block.classes, from, pixels, to, part.width());
      } else if (translate(table, block.codes, from, pixels, to, part.width()) == UNMET) {
        for (int i = from; i < from + part.width(); i++) {
          int code = block.codes[i] & 0xFF;
          table[code] = table[code] == UNMET ? (char) number(tile, code) : table[code];
        }
        translate(table, block.codes, from, pixels, to, part.width());
      }
    }
  }

  /** Returns the bits of all numbers together, which are {@link #UNMET} if any of them is. */
  private static int translate(
      char[] table, byte[] codes, int from, char[] pixels, int to, int width) {
    int all = 0;
    for (int i = 0; i < width; i++) {
      char number = table[codes[from + i] & 0xFF];
      all |= number;
      pixels[to + i] = number;
    }
    return all;
  }

  private Block decode(ClassTile tile, Window place) {
    Tile stored = tile.read(file(tile), place);
    if (SampleType.of(stored) == SampleType.UINT8) {
      return new Block(Tiles.toBytes(stored), new char[0]);
    }
    char[] classes = new char[place.size()];
    Map<Double, Integer> known = new HashMap<>();
    ValueRuns.forEach(
        stored,
        (from, to, value) ->
            Arrays.fill(
                classes,
                from,
                to,
                (char) (int) known.computeIfAbsent(value, same -> number(tile, same))));
    return new Block(new byte[0], classes);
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
      block = decode(tile, place);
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

  @Override
  public void close() {
    files.values().forEach(RasterFile::close);
    files.clear();
  }
}
