package org.landloom.format.jpeg2000;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.landloom.format.RasterFile;
import org.landloom.grid.Frame;
import org.landloom.grid.SampleType;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;

/**
 * A JPEG 2000 image, decoded one codec tile at a time.
 *
 * <p>Opening walks the headers of all tiles, so a file that is cut off or lacks a tile is refused
 * before any pixel is decoded: decoders tend to fill such gaps with zeros. A tile is then fetched
 * with one read and given to OpenJPEG on its own, which suits remote file systems and zips.
 */
public final class Jpeg2000File implements RasterFile {
  private static final int CODESTREAM_BOX = 0x6A703263;
  private static final int START = 0xFF4F;
  private static final int SIZES = 0xFF51;
  private static final int CODING_STYLE = 0xFF52;
  private static final int TILE_LENGTHS = 0xFF55;
  private static final int PACKET_LENGTHS = 0xFF57;
  private static final int PACKED_HEADERS = 0xFF60;
  private static final int TILE_PART = 0xFF90;
  private static final int END = 0xFFD9;

  /** Enough for a true-colour product in a single tile. */
  private static final int MAX_TILE_SAMPLES = 400_000_000;

  private record TilePart(long position, long length) {}

  private final ByteSource source;
  private final Layout layout;
  private final ByteArrayOutputStream mainHeader = new ByteArrayOutputStream();
  private final Map<Integer, List<TilePart>> tiles = new HashMap<>();

  private int waveletLevels;

  /** Reads the headers; the file then owns {@code source}. */
  public Jpeg2000File(ByteSource source) {
    this.source = source;
    long start = codestreamStart();
    mainHeader.writeBytes(source.read(start, 2));
    if (at(start + 2, 2).getChar() != SIZES) {
      throw damaged("it has no image size");
    }
    this.layout = layout(at(start + 4, at(start + 4, 2).getChar()));
    indexTiles(readMainHeader(start + 2));
  }

  private ByteBuffer at(long position, int length) {
    return ByteBuffer.wrap(source.read(position, length));
  }

  private long codestreamStart() {
    long position = 0;
    while (at(position, 2).getChar() != START) {
      ByteBuffer box = at(position, 16);
      long length = Integer.toUnsignedLong(box.getInt(0));
      if (position == 0 && length != 12) {
        throw damaged("it does not start like JPEG 2000");
      } else if (box.getInt(4) == CODESTREAM_BOX) {
        return position + (length == 1 ? 16 : 8);
      }
      length = length == 1 ? box.getLong(8) : length;
      if (length < 8) {
        throw damaged("it has no image data");
      }
      position += length;
    }
    return position;
  }

  private Layout layout(ByteBuffer sizes) {
    int channels = sizes.limit() < 38 ? 0 : sizes.getChar(36);
    if (channels == 0 || sizes.limit() != 38 + 3 * channels) {
      throw damaged("its image size is unreadable");
    }
    int columns = sizes.getInt(4);
    int rows = sizes.getInt(8);
    int tileWidth = sizes.getInt(20);
    int tileHeight = sizes.getInt(24);
    int bits = (sizes.get(38) & 0x7F) + 1;
    boolean plain = sizes.getLong(12) == 0 && sizes.getLong(28) == 0 && bits <= 16;
    for (int at = 38; at < sizes.limit(); at += 3) {
      plain &= sizes.get(at) == sizes.get(38) && sizes.getChar(at + 1) == 0x0101;
    }
    if (!plain || Math.min(Math.min(columns, rows), Math.min(tileWidth, tileHeight)) <= 0) {
      throw damaged("it has an offset, subsampled channels or more than 16 bits");
    }
    Limits.check(source.name(), Math.max(columns, rows), Limits.TILE_SIDE, "pixels a side");
    Limits.check(
        source.name(),
        (long) Math.min(tileWidth, columns) * Math.min(tileHeight, rows) * channels,
        MAX_TILE_SAMPLES,
        "samples in one tile");
    SampleType type =
        sizes.get(38) < 0 ? SampleType.INT16 : bits <= 8 ? SampleType.UINT8 : SampleType.UINT16;
    return new Layout(
        columns, rows, channels, type, Math.min(tileWidth, columns), Math.min(tileHeight, rows));
  }

  /** Keeps the segments that hold for any single tile, and returns where the tiles start. */
  private long readMainHeader(long start) {
    long position = start;
    while (true) {
      ByteBuffer segment = at(position, 4);
      int marker = segment.getChar();
      int length = 2 + segment.getChar();
      if (marker == TILE_PART) {
        return position;
      } else if (marker < 0xFF00 || marker == PACKED_HEADERS) {
        throw damaged("its main header has a part that cannot be used");
      } else if (marker != TILE_LENGTHS && marker != PACKET_LENGTHS) {
        mainHeader.writeBytes(source.read(position, length));
        waveletLevels = marker == CODING_STYLE ? at(position + 9, 1).get() : waveletLevels;
      }
      position += length;
    }
  }

  private void indexTiles(long start) {
    long position = start;
    while (true) {
      ByteBuffer header = at(position, (int) Math.max(2, Math.min(12, source.size() - position)));
      if (header.getChar(0) == END) {
        break;
      } else if (header.limit() < 12 || header.getChar(0) != TILE_PART) {
        throw damaged("a tile is missing at byte " + position);
      }
      long stated = Integer.toUnsignedLong(header.getInt(6));
      // The last part may leave its length open.
      long length = stated == 0 ? source.size() - 2 - position : stated;
      if (length < 12) {
        throw damaged("a tile is empty at byte " + position);
      }
      tiles
          .computeIfAbsent((int) header.getChar(4), tile -> new ArrayList<>())
          .add(new TilePart(position, length));
      position += length;
    }
    long expected = tileAt(layout.columns() - 1, layout.rows() - 1) + 1;
    if (tiles.size() != expected || Collections.max(tiles.keySet()) >= expected) {
      throw damaged("it has " + tiles.size() + " of its " + expected + " tiles");
    }
  }

  private long tileAt(int column, int row) {
    long across = (layout.columns() - 1L) / layout.blockWidth() + 1;
    return row / layout.blockHeight() * across + column / layout.blockWidth();
  }

  private BadInputException damaged(String problem) {
    return new BadInputException(
        "%s is cut off or damaged: %s. Fetch it again.".formatted(source.name(), problem));
  }

  @Override
  public Layout layout() {
    return layout;
  }

  /**
   * Returns where the pixels lie by the file's own GeoJP2 or GMLJP2 box, or nothing if it has
   * neither. As in GDAL, GeoJP2 comes first.
   *
   * @throws BadInputException if it has such boxes, but none gives a north-up grid in a known CRS
   */
  public Optional<Frame> frame() {
    return new GeoBoxes(source, layout).frame();
  }

  @Override
  public List<Tile> read(Window window) {
    return read(Jpeg2000Codec.library(), window, 0);
  }

  List<Tile> read(OpenJpeg library, Window window, int halvings) {
    ByteArrayOutputStream codestream = new ByteArrayOutputStream();
    codestream.writeBytes(mainHeader.toByteArray());
    for (TilePart part : requireNonNull(tiles.get((int) tileAt(window.column(), window.row())))) {
      codestream.writeBytes(source.read(part.position(), part.length()));
    }
    codestream.write(END >> 8);
    codestream.write(END);
    try {
      return Jpeg2000Codec.decode(library, codestream.toByteArray(), layout, window, halvings);
    } catch (IOException e) {
      throw damaged(Causes.reason(e));
    }
  }

  /** The wavelet's coarser levels are smaller images, which take a fraction of the work. */
  @Override
  public RasterFile reduced(int columns) {
    int halvings = 0;
    while (halvings < waveletLevels
        && (layout.columns() >> (halvings + 1)) >= columns
        && (tiles.size() == 1
            || (layout.blockWidth() | layout.blockHeight()) % (2 << halvings) == 0)) {
      halvings++;
    }
    return new Reduced(this, halvings);
  }

  private record Reduced(Jpeg2000File file, int halvings) implements RasterFile {
    @Override
    public Layout layout() {
      Layout full = file.layout;
      Window all = new Window(0, 0, full.columns(), full.rows()).halved(halvings);
      Window block = new Window(0, 0, full.blockWidth(), full.blockHeight()).halved(halvings);
      return new Layout(
          all.width(), all.height(), full.channels(), full.type(), block.width(), block.height());
    }

    @Override
    public List<Tile> read(Window window) {
      Window full =
          new Window(
              window.column() << halvings,
              window.row() << halvings,
              window.width() << halvings,
              window.height() << halvings);
      return file.read(
          Jpeg2000Codec.library(),
          full.intersection(new Window(0, 0, file.layout.columns(), file.layout.rows())),
          halvings);
    }

    @Override
    public RasterFile reduced(int columns) {
      return file.reduced(columns);
    }

    @Override
    public void close() {
      file.close();
    }
  }

  @Override
  public void close() {
    source.close();
  }
}
