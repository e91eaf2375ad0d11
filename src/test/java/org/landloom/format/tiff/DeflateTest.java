package org.landloom.format.tiff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DeflateTest {
  private static final byte[] TEXT = "reflectance ".repeat(500).getBytes(UTF_8);

  @ParameterizedTest
  @EnumSource
  void readsWhatTheOtherWrites(Deflate codec) throws IOException {
    for (Deflate writer : Deflate.values()) {
      assertThat(codec.unpack(writer.pack(TEXT), TEXT.length + 7)).isEqualTo(TEXT);
    }
  }

  @ParameterizedTest
  @EnumSource
  void refusesAWrongChecksumACutBlockAndALongOne(Deflate codec) {
    byte[] packed = codec.pack(TEXT);
    assertThatThrownBy(() -> codec.unpack(packed, TEXT.length - 1)).isInstanceOf(IOException.class);
    assertThatThrownBy(() -> codec.unpack(Arrays.copyOf(packed, packed.length - 5), TEXT.length))
        .isInstanceOf(IOException.class);
    packed[packed.length - 1]++;
    assertThatThrownBy(() -> codec.unpack(packed, TEXT.length)).isInstanceOf(IOException.class);
  }
}
