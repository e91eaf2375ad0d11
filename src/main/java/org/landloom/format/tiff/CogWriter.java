package org.landloom.format.tiff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.landloom.grid.SampleType;
import org.landloom.grid.Window;
import org.landloom.storage.ByteSource;
import org.landloom.storage.PendingFile;
import org.landloom.storage.ScratchFolder;
import org.landloom.storage.Storage;

/**
 * Writes a Cloud-Optimized GeoTIFF from compressed tiles, front to back. GeoTrellis's writer needs
 * the whole image and its overviews in one JVM.
 */
public final class CogWriter {
  /** Tells GDAL that the file is laid out for range requests. */
  private static final String LAYOUT =
      """
      GDAL_STRUCTURAL_METADATA_SIZE=000140 bytes
      LAYOUT=IFDS_BEFORE_DATA
      BLOCK_ORDER=ROW_MAJOR
      BLOCK_LEADER=SIZE_AS_UINT4
      BLOCK_TRAILER=LAST_4_BYTES_REPEATED
      KNOWN_INCOMPATIBLE_EDITION=NO
      """
          + "  ";

  private static final long CLASSIC_BYTES = 4_000_000_000L;

  private CogWriter() {}

  /**
   * Writes a file from the lengths of all its tiles, asking for their bytes in the order of the
   * map.
   */
  public static void write(
      Storage storage,
      Path path,
      CogLayout layout,
      SortedMap<CogLayout.TileKey, Integer> lengths,
      Function<CogLayout.TileKey, byte[]> tiles) {
    try (PendingFile out = storage.create(path)) {
      out.write(
          header(
              layout,
              lengths,
              lengths.values().stream().mapToLong(length -> length + 24L).sum() > CLASSIC_BYTES));
      for (CogLayout.TileKey tile : lengths.keySet()) {
        byte[] bytes = tiles.apply(tile);
        out.write(TiffDirectory.bytesOf(TiffDirectory.buffer(4).putInt(bytes.length)));
        out.write(bytes);
        out.write(bytes, bytes.length - 4, 4);
      }
      out.commit();
    }
  }

  /**
   * Writes a file in one task, asking for the pixels of one tile after another in reading order.
   */
  public static void write(
      Storage storage, Path path, CogLayout layout, Function<Window, List<Tile>> pixels) {
    SortedMap<CogLayout.TileKey, Integer> lengths = new TreeMap<>();
    try (ScratchFolder scratch = new ScratchFolder(null)) {
      Function<CogLayout.TileKey, Path> place =
          tile ->
              Storage.local(scratch.file(tile.level() + "-" + tile.column() + "-" + tile.row()));
      Pyramid pyramid =
          new Pyramid(
              layout,
              Integer.MAX_VALUE,
              (tile, bytes) -> {
                lengths.put(tile, bytes.length);
                storage.write(place.apply(tile), bytes);
              });
      layout.tiles(0).forEach(tile -> pyramid.add(tile, pixels.apply(layout.window(tile))));
      write(
          storage,
          path,
          layout,
          lengths,
          tile -> {
            try (ByteSource source = storage.open(place.apply(tile))) {
              return source.readAll();
            }
          });
    }
  }

  static byte[] header(
      CogLayout layout, SortedMap<CogLayout.TileKey, Integer> lengths, boolean big) {
    List<TiffDirectory> images =
        IntStream.range(0, layout.levels())
            .mapToObj(level -> image(layout, level, lengths, big))
            .toList();
    int first = (big ? 16 : 8) + LAYOUT.length();
    ByteBuffer header =
        TiffDirectory.buffer(first + images.stream().mapToInt(TiffDirectory::bytes).sum());
    long position = header.capacity();
    for (int level = images.size() - 1; level >= 0; level--) {
      List<CogLayout.TileKey> tiles = layout.tiles(level);
      long[] offsets = new long[tiles.size()];
      for (int i = 0; i < offsets.length; i++) {
        offsets[i] = position + 4;
        position += requireNonNull(lengths.get(tiles.get(i))) + 8;
      }
      images.get(level).offsets(Tag.TILE_OFFSETS, offsets);
    }
    (big ? header.putLong(0x8002B4949L).putLong(first) : header.putInt(0x2A4949).putInt(first))
        .put(LAYOUT.getBytes(UTF_8));
    for (int level = 0; level < images.size(); level++) {
      images.get(level).writeTo(header, level == images.size() - 1);
    }
    return TiffDirectory.bytesOf(header);
  }

  private static TiffDirectory image(
      CogLayout layout, int level, SortedMap<CogLayout.TileKey, Integer> lengths, boolean big) {
    Window extent = layout.extent(level);
    TiffDirectory tags =
        new TiffDirectory(
            big, extent.width(), extent.height(), layout.type(), layout.channels(), true);
    long[] counts =
        layout.tiles(level).stream().mapToLong(tile -> requireNonNull(lengths.get(tile))).toArray();
    if (layout.type().isFloating()) {
      tags.shorts(Tag.PREDICTOR, FloatPredictor.TAG_VALUE);
    }
    tags.shorts(Tag.TILE_WIDTH, CogLayout.TILE);
    tags.shorts(Tag.TILE_LENGTH, CogLayout.TILE);
    tags.offsets(Tag.TILE_OFFSETS, new long[counts.length]);
    tags.offsets(Tag.TILE_BYTE_COUNTS, counts);
    if (layout.noData() != null) {
      tags.noData(layout.noData());
    }
    List<Integer> palette = layout.palette();
    if (!palette.isEmpty()) {
      tags.shorts(Tag.PHOTOMETRIC_INTERPRETATION, Tag.PALETTE);
      tags.shorts(
          Tag.COLOR_MAP,
          IntStream.range(0, 768)
              .map(
                  i ->
                      i % 256 < palette.size()
                          ? 257 * ((palette.get(i % 256) >> (16 - i / 256 * 8)) & 0xFF)
                          : 0)
              .toArray());
    } else if (layout.type() == SampleType.UINT8 && layout.names().equals(CogLayout.RGB)) {
      tags.shorts(Tag.PHOTOMETRIC_INTERPRETATION, Tag.RGB);
    } else if (layout.channels() > 1) {
      tags.shorts(Tag.EXTRA_SAMPLES, new int[layout.channels() - 1]);
    }
    if (level > 0) {
      tags.size(Tag.NEW_SUBFILE_TYPE, Tag.SUBFILE_OVERVIEW);
    } else {
      tags.place(layout.grid(), GeoKeys.of(layout.crs()));
      tags.text(Tag.GDAL_METADATA, metadata(layout));
    }
    return tags;
  }

  private static String metadata(CogLayout layout) {
    return TiffMetadata.document(
        layout.channels(),
        channel ->
            TiffMetadata.items(
                channel,
                layout.names().isEmpty() ? null : layout.names().get(channel),
                layout.scale(),
                layout.offset()));
  }
}
