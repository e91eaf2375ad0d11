package org.landloom.format.tiff;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Window;
import org.landloom.storage.ByteSource;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * One task's share of a Cloud-Optimized GeoTIFF: the compressed tiles of a block and their first
 * overviews, in a file of its own. {@link #assemble} joins the parts.
 */
public final class CogPart implements AutoCloseable {
  private static final int LEVELS = 2;

  /** Blocks start at multiples of this, so that each can make its own overviews. */
  public static final int SIDE = CogLayout.TILE << LEVELS;

  /** Where a tile is. */
  public record Entry(CogLayout.TileKey tile, long offset, int length) implements Serializable {}

  /** A finished part of the raster {@code name}, as a {@code file} in the work folder. */
  public record Receipt(String name, String file, List<Entry> entries) implements Serializable {}

  private final String name;
  private final Path path;
  private final PendingFile out;
  private final Pyramid pyramid;
  private final List<Entry> entries = new ArrayList<>();

  /** Starts a block's part of the file {@code name}, in a work folder. */
  public CogPart(Storage storage, Path work, String name, CogLayout layout, Window block) {
    this.name = name;
    this.path = new Path(work, name + "." + block.column() + "." + block.row());
    PendingFile file = storage.create(path);
    this.out = file;
    this.pyramid =
        new Pyramid(
            layout,
            LEVELS,
            (tile, bytes) -> {
              entries.add(new Entry(tile, file.size(), bytes.length));
              file.write(bytes);
            });
  }

  /** Adds the pixels of one tile. */
  public void add(Window tile, Tile pixels) {
    add(tile, List.of(pixels));
  }

  /** The same for several channels. */
  public void add(Window tile, List<Tile> channels) {
    pyramid.add(CogLayout.TileKey.at(tile), channels);
  }

  /** Finishes the part, after all tiles of its block. */
  public Receipt commit() {
    out.commit();
    return new Receipt(name, path.getName(), entries);
  }

  @Override
  public void close() {
    out.close();
  }

  /** Writes a file from all its parts. Only the coarser overviews are computed here. */
  public static void assemble(
      Storage storage, Path work, Path target, CogLayout layout, List<Receipt> parts) {
    SortedMap<CogLayout.TileKey, Integer> lengths = new TreeMap<>();
    Map<CogLayout.TileKey, Supplier<byte[]>> tiles = new HashMap<>();
    try (OpenParts open = new OpenParts(storage)) {
      for (Receipt part : parts) {
        for (Entry entry : part.entries) {
          lengths.put(entry.tile, entry.length);
          tiles.put(
              entry.tile,
              () -> open.source(new Path(work, part.file)).read(entry.offset, entry.length));
        }
      }
      Function<CogLayout.TileKey, byte[]> bytes = tile -> requireNonNull(tiles.get(tile)).get();
      Pyramid rest =
          new Pyramid(
              layout,
              Integer.MAX_VALUE,
              (tile, packed) -> {
                lengths.put(tile, packed.length);
                tiles.put(tile, () -> packed);
              });
      if (layout.levels() > LEVELS + 1) {
        layout
            .tiles(LEVELS)
            .forEach(tile -> rest.reduce(tile, layout.decode(tile, bytes.apply(tile))));
      }
      CogWriter.write(storage, target, layout, lengths, bytes);
    }
  }

  /** Tiles are asked for in reading order, so one part at a time is open. */
  private static final class OpenParts implements AutoCloseable {
    private final Storage storage;
    private @Nullable Path path;
    private @Nullable ByteSource source;

    OpenParts(Storage storage) {
      this.storage = storage;
    }

    ByteSource source(Path file) {
      if (source == null || !file.equals(path)) {
        close();
        source = storage.open(file);
        path = file;
      }
      return source;
    }

    @Override
    public void close() {
      if (source != null) {
        source.close();
        source = null;
      }
    }
  }
}
