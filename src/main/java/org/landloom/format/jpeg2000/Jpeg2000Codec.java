package org.landloom.format.jpeg2000;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import geotrellis.raster.Tile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.landloom.format.NativeCodec;
import org.landloom.format.RasterFile;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.LandloomException;
import org.landloom.storage.ByteSource;

/** One use of OpenJPEG on bytes in memory, which owns the native objects until it is closed. */
public final class Jpeg2000Codec implements AutoCloseable {
  static final String BUNDLED = NativeCodec.BUNDLED;
  static final List<String> SYSTEM = List.of("openjp2", "libopenjp2.so.7");

  // Offsets in opj_image_t, opj_image_comp_t and opj_cparameters_t.
  private static final int IMAGE_CHANNELS = 24;
  private static final int CHANNEL_BYTES = 64;
  private static final int CHANNEL_WIDTH = 8;
  private static final int CHANNEL_HEIGHT = 12;
  private static final int CHANNEL_DATA = 48;
  private static final int ENCODER_RESOLUTIONS = 5600;

  private static @Nullable OpenJpeg loaded;

  private final OpenJpeg library;
  private final Pointer codec;
  private final Pointer stream;
  private final Memory parameters = new Memory(OpenJpeg.PARAMETER_BYTES);
  private final List<String> errors = new ArrayList<>();
  private @Nullable Pointer image;
  private byte[] bytes;
  private int length;
  private int position;

  // Fields, because native code does not keep a callback from being collected.
  private final OpenJpeg.Message onError = (text, user) -> errors.add(text.strip());
  private final OpenJpeg.Transfer onRead = (buffer, count, user) -> read(buffer, count);
  private final OpenJpeg.Transfer onWrite = (buffer, count, user) -> write(buffer, count);
  private final OpenJpeg.Skip onSkip = (count, user) -> seek(position + count) == 1 ? count : -1;
  private final OpenJpeg.Seek onSeek = (target, user) -> seek(target);

  private Jpeg2000Codec(OpenJpeg library, byte[] input, boolean decoding) {
    this.library = library;
    this.bytes = input;
    this.length = input.length;
    this.codec =
        decoding
            ? library.opj_create_decompress(OpenJpeg.CODEC_J2K)
            : library.opj_create_compress(OpenJpeg.CODEC_JP2);
    this.stream = library.opj_stream_create(1 << 16, decoding ? 1 : 0);
    library.opj_set_error_handler(codec, onError, null);
    library.opj_stream_set_read_function(stream, onRead);
    library.opj_stream_set_write_function(stream, onWrite);
    library.opj_stream_set_skip_function(stream, onSkip);
    library.opj_stream_set_seek_function(stream, onSeek);
    library.opj_stream_set_user_data_length(stream, length);
  }

  static synchronized OpenJpeg library() {
    if (loaded == null) {
      loaded = OpenJpeg.load(List.of(BUNDLED), SYSTEM);
    }
    return loaded;
  }

  /**
   * Decodes a window of a bare codestream, its sides halved so many times, or throws with
   * OpenJPEG's own message.
   */
  static List<Tile> decode(
      OpenJpeg library, byte[] codestream, RasterFile.Layout layout, Window window, int halvings)
      throws IOException {
    try (Jpeg2000Codec use = new Jpeg2000Codec(library, codestream, true)) {
      library.opj_set_default_decoder_parameters(use.parameters);
      use.parameters.setInt(0, halvings);
      use.check(library.opj_setup_decoder(use.codec, use.parameters));
      PointerByReference header = new PointerByReference();
      use.check(library.opj_read_header(use.stream, use.codec, header));
      Pointer image = header.getValue();
      use.image = image;
      use.check(
          library.opj_set_decode_area(
              use.codec, image, window.column(), window.row(), window.right(), window.bottom()));
      use.check(library.opj_decode(use.codec, use.stream, image));
      List<Tile> channels = new ArrayList<>();
      for (int channel = 0; channel < layout.channels(); channel++) {
        channels.add(pixels(channel(image, channel), layout.type(), window.halved(halvings)));
      }
      return channels;
    }
  }

  private static Pointer channel(Pointer image, int index) {
    return image.getPointer(IMAGE_CHANNELS).share((long) index * CHANNEL_BYTES);
  }

  private static Tile pixels(Pointer channel, SampleType type, Window window) throws IOException {
    Pointer data = channel.getPointer(CHANNEL_DATA);
    if (data == null
        || channel.getInt(CHANNEL_WIDTH) != window.width()
        || channel.getInt(CHANNEL_HEIGHT) != window.height()) {
      throw new IOException("a tile has no pixels");
    }
    Tile pixels = Tiles.blank(type, window.width(), window.height());
    int[] run = new int[1 << 13];
    for (int start = 0; start < Tiles.size(pixels); start += run.length) {
      int count = Math.min(run.length, Tiles.size(pixels) - start);
      data.read(4L * start, run, 0, count);
      Tiles.set(pixels, start, run, count);
    }
    return pixels;
  }

  /** Encodes unsigned channels of 8 or 16 bits as a lossless JP2 file; tiles are 4 px or more. */
  public static byte[] encode(List<Tile> channels, int tileSize) {
    OpenJpeg library = library();
    Tile first = channels.get(0);
    int[] shape = {
      1, 1, Tiles.width(first), Tiles.height(first), 0, 0, 8 * SampleType.of(first).bytes(), 0, 0
    };
    int[] shapes = channels.stream().flatMapToInt(channel -> IntStream.of(shape)).toArray();
    try (Jpeg2000Codec use = new Jpeg2000Codec(library, new byte[0], false)) {
      Pointer image =
          library.opj_image_create(channels.size(), shapes, channels.size() == 3 ? 1 : 2);
      use.image = image;
      image.write(0, new int[] {0, 0, Tiles.width(first), Tiles.height(first)}, 0, 4);
      for (int index = 0; index < channels.size(); index++) {
        Tile channel = channels.get(index);
        int[] values =
            IntStream.range(0, Tiles.size(channel)).map(i -> (int) Tiles.get(channel, i)).toArray();
        channel(image, index).getPointer(CHANNEL_DATA).write(0, values, 0, values.length);
      }
      library.opj_set_default_encoder_parameters(use.parameters);
      use.parameters.write(0, new int[] {1, 0, 0, tileSize, tileSize}, 0, 5);
      use.parameters.setInt(ENCODER_RESOLUTIONS, 3);
      use.check(library.opj_setup_encoder(use.codec, use.parameters, image));
      use.check(library.opj_start_compress(use.codec, image, use.stream));
      use.check(library.opj_encode(use.codec, use.stream));
      use.check(library.opj_end_compress(use.codec, use.stream));
      return Arrays.copyOf(use.bytes, use.length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Decodes an image that it has encoded, and returns OpenJPEG's version. */
  public static String selfTest() {
    Tile image = Tiles.blank(SampleType.UINT16, 16, 16);
    Tiles.set(
        image,
        0,
        IntStream.range(0, Tiles.size(image)).map(i -> 251 * i).toArray(),
        Tiles.size(image));
    try (Jpeg2000File file =
        new Jpeg2000File(ByteSource.of("a test image", encode(List.of(image), 16)))) {
      if (!Arrays.equals(
          Tiles.toBytes(file.read(new Window(0, 0, 16, 16)).get(0)), Tiles.toBytes(image))) {
        throw new LandloomException("OpenJPEG gives wrong pixels. Install version 2.3 or later.");
      }
    }
    return library().opj_version();
  }

  private void check(int succeeded) throws IOException {
    if (succeeded == 0 || !errors.isEmpty()) {
      throw new IOException(errors.isEmpty() ? "OpenJPEG failed" : errors.get(0));
    }
  }

  private long read(Pointer buffer, long wanted) {
    int count = (int) Math.min(wanted, length - position);
    if (count <= 0) {
      return -1;
    }
    buffer.write(0, bytes, position, count);
    position += count;
    return count;
  }

  private long write(Pointer buffer, long count) {
    length = Math.max(length, position + (int) count);
    if (length > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * length);
    }
    buffer.read(0, bytes, position, (int) count);
    position += (int) count;
    return count;
  }

  private int seek(long target) {
    if (target < 0 || target > Integer.MAX_VALUE) {
      return 0;
    }
    position = (int) target;
    return 1;
  }

  @Override
  public void close() {
    try {
      library.opj_stream_destroy(stream);
      library.opj_destroy_codec(codec);
      if (image != null) {
        library.opj_image_destroy(image);
      }
    } finally {
      Reference.reachabilityFence(this);
    }
  }
}
