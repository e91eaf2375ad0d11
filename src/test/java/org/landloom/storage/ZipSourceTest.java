package org.landloom.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.landloom.testing.TestSpark.STORAGE;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class ZipSourceTest {
  @TempDir Path folder;

  private FileLocation entryOf(byte[] zip) {
    return new FileLocation(TestSpark.hadoop(Texts.write(folder.resolve("a.zip"), zip)), "a");
  }

  @Test
  void encryptedEntryIsNotCalledDamaged() {
    byte[] zip = Texts.zip(Map.of("a", new byte[1]), ZipEntry.STORED);
    // Bit 0 of the flags in the central directory.
    zip[new String(zip, ISO_8859_1).indexOf("PK\1\2") + 8] |= 1;
    assertThatThrownBy(() -> entryOf(zip).open(STORAGE))
        .hasMessageContainingAll("a.zip", "encrypted", "Unpack it");
  }

  @Test
  void tasksThatSkipAtOnceEachGetTheirOwnBytes() {
    // Few values, so that the compressed form refers back all the time.
    byte[] content = new byte[2 << 20];
    Random random = new Random(1);
    for (int i = 0; i < content.length; i++) {
      content[i] = (byte) (1 + random.nextInt(4));
    }
    FileLocation entry = entryOf(Texts.zip(Map.of("a", content), ZipEntry.DEFLATED));
    Runnable task =
        () -> {
          try (ByteSource source = entry.open(STORAGE)) {
            for (int at = content.length - 1000; at > 0; at -= 100_000) {
              assertThat(source.read(at, 100)).isEqualTo(Arrays.copyOfRange(content, at, at + 100));
            }
          }
        };
    List<CompletableFuture<Void>> tasks =
        IntStream.range(0, 4)
            .mapToObj(i -> CompletableFuture.runAsync(task, work -> new Thread(work).start()))
            .toList();
    tasks.forEach(CompletableFuture::join);
  }

  @ParameterizedTest
  @ValueSource(ints = {ZipEntry.STORED, ZipEntry.DEFLATED})
  void changedByteIsFound(int method) {
    // Noise is not compressed, so the damage leaves the stream well formed.
    byte[] content = new byte[10_000];
    new Random(1).nextBytes(content);
    byte[] zip = Texts.zip(Map.of("a", content), method);
    zip[5000]++;
    assertThatThrownBy(() -> entryOf(zip).verify(STORAGE))
        .hasMessageContaining("a.zip!/a is a cut-off or damaged zip (wrong checksum)");
  }
}
