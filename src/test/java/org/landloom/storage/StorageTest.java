package org.landloom.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.format.table.CsvText;
import org.landloom.format.table.ParquetOutput;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class StorageTest {
  private static final Storage STORAGE = TestSpark.STORAGE;

  @TempDir Path folder;

  @Test
  void pendingFileShowsOnlyAfterItsCommit() {
    Path target = Texts.write(folder.resolve("a.txt"), "old");
    try (PendingFile file = STORAGE.create(TestSpark.hadoop(target))) {
      file.write("abc".getBytes(UTF_8));
      assertThat(target).hasContent("old");
      file.commit();
    }
    try (ByteSource source = STORAGE.open(TestSpark.hadoop(target))) {
      // The example of FIPS 180.
      assertThat(Checksum.of(source).sha256()).startsWith("ba7816bf8f01cfea414140de5dae2223");
    }
    assertThat(target).hasContent("abc");
    assertThat(Texts.tree(folder)).containsOnlyKeys("a.txt");
  }

  @Test
  void abandonedFileLeavesNothing() {
    try (PendingFile file = STORAGE.create(TestSpark.hadoop(folder.resolve("a.txt")))) {
      file.write(1);
    }
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(ints = {ZipEntry.STORED, ZipEntry.DEFLATED})
  void zipEntryIsReadAtAnyPosition(int method) {
    Texts.write(folder.resolve("in/deep/digits"), "0123456789");
    Path zip = Texts.zip(folder.resolve("in"), folder.resolve("in.zip"), method);
    try (ByteSource source =
        FileLocation.tree(STORAGE, TestSpark.hadoop(zip)).get("in/deep/digits").open(STORAGE)) {
      assertThat(source.read(7, 3)).asString(UTF_8).isEqualTo("789");
      assertThat(source.read(1, 2)).asString(UTF_8).isEqualTo("12");
      assertThatThrownBy(() -> source.read(9, 2))
          .hasMessageContaining("in.zip!/in/deep/digits is cut off");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, ''",
    "UTF-8, \uFEFF",
    "UTF-16LE, \uFEFF",
    "UTF-16BE, \uFEFF",
    "UTF-16LE, ''",
    "windows-1252, ''"
  })
  void textIsDecodedAsItWasSaved(String charset, String mark) {
    assertThat(TextDecoding.decode((mark + "Lanjarón €").getBytes(Charset.forName(charset))))
        .isEqualTo("Lanjarón €");
  }

  @Test
  void formulasStayTextInCsv() {
    assertThat(CsvText.line(List.of("=1+1", "-2.5", "@a", "a,\"b\"")))
        .isEqualTo("'=1+1,-2.5,'@a,\"a,\"\"b\"\"\"");
  }

  @Test
  void parquetBytesDoNotDependOnOtherWriters(@TempDir Path out) {
    List<Checksum> sums =
        Stream.of("a BINARY", "b STRING")
            .map(
                other -> {
                  try (ParquetOutput table =
                      new ParquetOutput(
                          TestSpark.STORAGE,
                          TestSpark.hadoop(out.resolve("own")),
                          StructType.fromDDL("a BINARY"),
                          Map.of(),
                          1000)) {
                    new ParquetOutput(
                            TestSpark.STORAGE,
                            TestSpark.hadoop(out.resolve("other")),
                            StructType.fromDDL(other),
                            Map.of(),
                            1000)
                        .close();
                    IntStream.range(0, 500)
                        .forEach(row -> table.write(RowFactory.create((Object) new byte[100])));
                    return table.commit();
                  }
                })
            .toList();
    assertThat(sums.get(0)).isEqualTo(sums.get(1));
  }
}
