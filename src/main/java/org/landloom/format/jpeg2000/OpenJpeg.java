package org.landloom.format.jpeg2000;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.format.NativeCodec;

/** The parts of OpenJPEG's C interface in use, as laid out on 64-bit systems since version 2.3. */
@SuppressWarnings({"checkstyle:MethodName", "checkstyle:MissingJavadocMethod"})
interface OpenJpeg extends Library {
  int CODEC_J2K = 0;
  int CODEC_JP2 = 2;

  /** More than either parameter struct takes. */
  int PARAMETER_BYTES = 1 << 15;

  /** Reads or writes a stream. */
  interface Transfer extends Callback {
    long invoke(Pointer buffer, long bytes, Pointer user);
  }

  /** Skips in a stream. */
  interface Skip extends Callback {
    long invoke(long bytes, Pointer user);
  }

  /** Moves to a position in a stream. */
  interface Seek extends Callback {
    int invoke(long position, Pointer user);
  }

  /** Receives an error message. */
  interface Message extends Callback {
    void invoke(String text, Pointer user);
  }

  /** Loads the first library that works: the one in the jar, else the system's. */
  static OpenJpeg load(List<String> resources, List<String> systemNames) {
    return new NativeCodec<>(
            OpenJpeg.class,
            "JPEG 2000",
            "OpenJPEG: libopenjp2-7 on Debian, openjpeg in Homebrew",
            OpenJpeg::opj_version)
        .load(Stream.concat(resources.stream(), systemNames.stream()).toList());
  }

  String opj_version();

  Pointer opj_create_decompress(int format);

  Pointer opj_create_compress(int format);

  void opj_destroy_codec(Pointer codec);

  int opj_set_error_handler(Pointer codec, Message handler, @Nullable Pointer user);

  void opj_set_default_decoder_parameters(Pointer parameters);

  void opj_set_default_encoder_parameters(Pointer parameters);

  int opj_setup_decoder(Pointer codec, Pointer parameters);

  int opj_setup_encoder(Pointer codec, Pointer parameters, Pointer image);

  int opj_read_header(Pointer stream, Pointer codec, PointerByReference image);

  int opj_set_decode_area(Pointer codec, Pointer image, int left, int top, int right, int bottom);

  int opj_decode(Pointer codec, Pointer stream, Pointer image);

  int opj_start_compress(Pointer codec, Pointer image, Pointer stream);

  int opj_encode(Pointer codec, Pointer stream);

  int opj_end_compress(Pointer codec, Pointer stream);

  Pointer opj_image_create(int channels, int[] channelParameters, int colourSpace);

  void opj_image_destroy(Pointer image);

  Pointer opj_stream_create(long bufferBytes, int isInput);

  void opj_stream_destroy(Pointer stream);

  void opj_stream_set_read_function(Pointer stream, Transfer function);

  void opj_stream_set_write_function(Pointer stream, Transfer function);

  void opj_stream_set_skip_function(Pointer stream, Skip function);

  void opj_stream_set_seek_function(Pointer stream, Seek function);

  void opj_stream_set_user_data_length(Pointer stream, long bytes);
}
