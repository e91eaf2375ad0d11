package org.landloom.format.image;

import geotrellis.raster.Tile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.format.GeoImage;
import org.landloom.format.ImageMetadata;
import org.landloom.format.WideIntegers;
import org.landloom.grid.Crs;
import org.landloom.grid.GeoTransform;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;

/** A flat binary image with an ENVI header, interleaved by band, line or pixel. */
public final class EnviFile implements GeoImage, ImageView {
  private static final List<String> ENDINGS =
      List.of("", ".img", ".dat", ".bsq", ".bil", ".bip", ".bin", ".raw", ".envi", ".rst");
  private static final int BLOCK_ROWS = 64;
  private static final int BLOCK_PIXELS = 1 << 23;

  /** The types by their codes. Those that tiles lack are read as doubles. */
  private enum Stored {
    UINT8(1, SampleType.UINT8, 1, bytes -> bytes.get() & 0xFF),
    INT16(2, SampleType.INT16, 2, ByteBuffer::getShort),
    INT32(3, SampleType.INT32, 4, ByteBuffer::getInt),
    FLOAT32(4, SampleType.FLOAT32, 4, ByteBuffer::getFloat),
    FLOAT64(5, SampleType.FLOAT64, 8, ByteBuffer::getDouble),
    UINT16(12, SampleType.UINT16, 2, ByteBuffer::getChar),
    UINT32(13, SampleType.FLOAT64, 4, bytes -> Integer.toUnsignedLong(bytes.getInt())),
    INT64(14, SampleType.FLOAT64, 8, ByteBuffer::getLong),
    UINT64(15, SampleType.FLOAT64, 8, bytes -> unsigned(bytes.getLong()));

    private final int code;
    private final SampleType type;
    private final int bytes;

    @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
    private final ToDoubleFunction<ByteBuffer> next;

    private static double unsigned(long bits) {
      return bits < 0 ? bits + 0x1p64 : bits;
    }

    Stored(int code, SampleType type, int bytes, ToDoubleFunction<ByteBuffer> next) {
      this.code = code;
      this.type = type;
      this.bytes = bytes;
      this.next = next;
    }
  }

  private final EnviHeader header;
  private final Path data;
  private final Stored stored;
  private final Layout layout;
  private final String interleave;
  private final int start;
  private final ByteOrder order;
  private final ByteSource source;

  EnviFile(Storage storage, Path path) {
    String name = Storage.display(path);
    this.header = new EnviHeader(name, Sidecars.text(storage, path));
    int code = header.count("data type", 1);
    this.stored =
        Stream.of(Stored.values())
            .filter(type -> type.code == code)
            .findFirst()
            .orElseThrow(() -> header.unusable("data type"));
    int columns = header.count("samples", 1);
    this.layout =
        new Layout(
                columns,
                header.count("lines", 1),
                header.count("bands", 1),
                stored.type,
                columns,
                Math.max(1, Math.min(BLOCK_ROWS, BLOCK_PIXELS / columns)))
            .checked(name);
    this.interleave = header.text("interleave").toLowerCase(Locale.ROOT);
    if (!interleave.matches("|bsq|bil|bip")) {
      throw header.unusable("interleave");
    }
    this.start = header.count("header offset", 0);
    this.order =
        header.count("byte order", 0) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    String stem = FilenameUtils.removeExtension(path.getName());
    FileStatus found =
        ENDINGS.stream()
            .flatMap(ending -> Stream.of(ending, ending.toUpperCase(Locale.ROOT)))
            .flatMap(
                ending -> storage.status(Storage.child(path.getParent(), stem + ending)).stream())
            .filter(FileStatus::isFile)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s is a header, but its image is not beside it. Name that %s.img."
                            .formatted(name, stem)));
    this.data = found.getPath();
    long size = start + (long) columns * layout.rows() * layout.channels() * stored.bytes;
    // Nothing else shows that a header is of another image.
    if (found.getLen() != size) {
      throw new BadInputException(
          "%s has %s, but its header describes %s. Fetch it again, or correct the header."
              .formatted(
                  Storage.display(data), Text.count(found.getLen(), "byte"), Text.count(size)));
    }
    this.source = storage.open(data);
  }

  /** Returns the header of a file that is one, or that is named like a flat image and has one. */
  public static Optional<Path> headerOf(Storage storage, Path file) {
    String name = file.getName();
    String ending =
        name.substring(FilenameUtils.removeExtension(name).length()).toLowerCase(Locale.ROOT);
    if (ending.equals(".hdr")) {
      return Optional.of(file);
    }
    return Stream.of(FilenameUtils.removeExtension(name), name)
        .filter(stem -> ENDINGS.contains(ending))
        .flatMap(stem -> Stream.of(stem + ".hdr", stem + ".HDR"))
        .map(header -> Storage.child(file.getParent(), header))
        .filter(header -> storage.status(header).isPresent())
        .findFirst();
  }

  Path data() {
    return data;
  }

  /** Returns how many values come before one. */
  private long index(int channel, int row, int column) {
    return switch (interleave) {
      case "bip" -> ((long) row * layout.columns() + column) * layout.channels() + channel;
      case "bil" -> ((long) row * layout.channels() + channel) * layout.columns() + column;
      default -> ((long) channel * layout.rows() + row) * layout.columns() + column;
    };
  }

  @Override
  public List<Tile> read(Window window, List<Integer> channels) {
    return channels.stream().map(channel -> channel(window, channel)).toList();
  }

  private Tile channel(Window window, int channel) {
    Tile tile = Tiles.blank(stored.type, window.width(), window.height());
    int step = (int) (index(0, 0, 1) * stored.bytes);
    for (int row = 0; row < window.height(); row++) {
      long first = start + index(channel, window.row() + row, window.column()) * stored.bytes;
      ByteBuffer bytes =
          ByteBuffer.wrap(source.read(first, (window.width() - 1L) * step + stored.bytes))
              .order(order);
      for (int column = 0; column < window.width(); column++) {
        double value = stored.next.applyAsDouble(bytes.position(column * step));
        if (stored != Stored.FLOAT64 && stored.bytes == Long.BYTES) {
          WideIntegers.check(source.name(), value);
        }
        Tiles.set(tile, row * window.width() + column, value);
      }
    }
    return tile;
  }

  @Override
  public Optional<GeoTransform> transform() {
    return header.transform();
  }

  @Override
  public Optional<Crs> declaredCrs() {
    return header.crs();
  }

  @Override
  public boolean namesCrs() {
    return !header.text("map info").matches("(?is)|arbitrary.*");
  }

  @Override
  public ImageMetadata metadata() {
    return header.metadata();
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public void close() {
    source.close();
  }
}
