package org.landloom.format.tiff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.format.BlockCache;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/** Every encoding against the raw bytes that GDAL reads from the same file. */
class GeoTiffFileTest {
  @TempDir Path folder;

  private Path translate(String options) {
    Random random = new Random(1);
    // 16-bit PPM: three channels of 50 x 37 pixels, below 2^15.
    ByteArrayOutputStream image = new ByteArrayOutputStream();
    image.writeBytes("P6\n50 37\n65535\n".getBytes(UTF_8));
    IntStream.range(0, 50 * 37 * 3 * 2)
        .forEach(i -> image.write(random.nextInt(i % 2 == 0 ? 128 : 256)));
    Path tiff = folder.resolve("a.tif");
    Program.run(
            Shared.gdal("gdal_translate"),
            "-a_srs",
            "EPSG:32633",
            "-a_ullr",
            1000,
            9000,
            1500,
            8630,
            List.of(options.split(" ")),
            Texts.write(folder.resolve("a.ppm"), image.toByteArray()),
            tiff)
        .ok();
    return tiff;
  }

  private static GeoTiffFile open(Path file) {
    return new GeoTiffFile(TestSpark.STORAGE.open(TestSpark.hadoop(file)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-co BLOCKYSIZE=5",
        "-mo AREA_OR_POINT=Point",
        "-co NBITS=15 -co COMPRESS=LZW -co BLOCKYSIZE=5",
        "-co NBITS=15 -co ENDIANNESS=BIG -co INTERLEAVE=BAND",
        "-ot Byte -scale -co COMPRESS=PACKBITS -co BLOCKYSIZE=5",
        "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co INTERLEAVE=BAND -co COMPRESS=DEFLATE"
            + " -co PREDICTOR=2",
        "-ot Int16 -scale 0 32767 -900 900 -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2",
        "-ot Int32 -co BIGTIFF=YES -co COMPRESS=ZSTD -co PREDICTOR=2 -co BLOCKYSIZE=5",
        "-ot Float32 -scale 0 32767 0 1 -co COMPRESS=DEFLATE -co PREDICTOR=3",
        "-ot Float64 -scale 0 32767 0 1 -co COMPRESS=ZSTD -co PREDICTOR=3 -co INTERLEAVE=BAND",
        "-ot Float32 -scale 0 32767 0 1 -co ENDIANNESS=BIG -co BIGTIFF=YES",
        "-of COG -mo AREA_OR_POINT=Point"
      })
  void readsWhatGdalReads(String options) {
    Path tiff = translate(options);
    Path raw = folder.resolve("a.raw");
    Program.run(Shared.gdal("gdal_translate"), "-of", "ENVI", "-co", "INTERLEAVE=BSQ", tiff, raw)
        .ok();
    ByteArrayOutputStream found = new ByteArrayOutputStream();
    try (GeoTiffFile file = open(tiff)) {
      BlockCache cache = new BlockCache(file, List.of(new Window(0, 0, 50, 37)));
      IntStream.range(0, 3)
          .forEach(channel -> found.writeBytes(Tiles.toBytes(cache.read(0, channel))));
      assertThat(file.grid()).isEqualTo(new Grid(1000, 9000, 10, 10, 50, 37));
      assertThat(file.crs().epsg()).hasValue(32633);
    }
    assertThat(found.toByteArray()).isEqualTo(Texts.bytes(raw));
  }

  @ParameterizedTest
  @CsvSource({"nan, NaN", "-9999, -9999", "0, 0"})
  void noDataIsTheDeclaredOne(String declared, double expected) {
    try (GeoTiffFile file = open(translate("-ot Float32 -a_nodata " + declared))) {
      assertThat(Double.valueOf(file.metadata().noData(0))).isEqualTo(Double.valueOf(expected));
    }
  }

  @Test
  void cutOffFileIsRefusedAtOnce() {
    assertThatThrownBy(() -> open(Texts.cutOff(translate("-co COMPRESS=LZW"), 0.99)))
        .hasMessageContaining("a.tif is cut off");
  }
}
