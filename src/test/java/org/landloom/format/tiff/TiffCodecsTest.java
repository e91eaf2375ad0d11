package org.landloom.format.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.format.ImageMetadata;
import org.landloom.testing.Gdal;
import org.landloom.testing.Rasters;

class TiffCodecsTest {
  private static final String WRITE =
      """
      path, kind, start, *options = sys.argv[1:]
      row, column = np.mgrid[:40, :50]
      made = gdal.GetDriverByName('MEM').Create('', 50, 40, 3, gdal.GetDataTypeByName(kind))
      made.SetGeoTransform((600000, 10, 0, 5800020, 0, -10)); made.SetProjection('EPSG:32632')
      made.WriteArray(int(start) + np.array([3 * row + column, 200 - 2 * column, 4 * row]))
      gdal.GetDriverByName('GTiff').CreateCopy(path, made, options=options)
      print(*gdal.Open(path).ReadAsArray().ravel())
      """;

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} {2}")
  @CsvSource({
    "Byte,   0,              COMPRESS=JPEG PHOTOMETRIC=YCBCR TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=32,"
        + " 3",
    "Byte,   0,              COMPRESS=JPEG BLOCKYSIZE=16,                                          "
        + " 0",
    "Byte,   0,              COMPRESS=JPEG INTERLEAVE=BAND JPEGTABLESMODE=0,                       "
        + " 0",
    "UInt32, 4000000000,     COMPRESS=DEFLATE PREDICTOR=2,                                         "
        + " 0",
    "Int64,  -5000000000000, ENDIANNESS=BIG,                                                       "
        + " 0",
    "UInt64, 5000000000000,  COMPRESS=LZW INTERLEAVE=BAND,                                         "
        + " 0"
  })
  void readsWhatGdalReads(String type, long start, String options, double tolerance) {
    Path file = folder.resolve("a.tif");
    double[] expected =
        ImageMetadata.numbers(Gdal.python(WRITE, file, type, start, List.of(options.split(" "))));
    assertThat(
            IntStream.range(0, 3)
                .mapToObj(channel -> Rasters.read(file, channel))
                .flatMapToDouble(DoubleStream::of)
                .toArray())
        .containsExactly(expected, Offset.offset(tolerance));
  }

  @Test
  void numberThatADoubleWouldRoundIsRefused() {
    Gdal.python(WRITE, folder.resolve("a.tif"), "Int64", 1L << 60);
    assertThatThrownBy(() -> Rasters.read(folder.resolve("a.tif")))
        .hasMessageContainingAll("a.tif", "too large to hold exactly");
  }

  /** Noise on sharp colours shows any difference in chroma. Some tiles of alpha are opaque. */
  @Test
  void webpIsEqualToGdalsEvenIfLossy() {
    List<String> lines =
        Gdal.python(
                """
                import itertools
                row, column = np.mgrid[:70, :90]
                colours = [row // 9 * 67 + column // 7 * 31, 128 + 100 * np.sin(row / 5) * np.cos(column / 3), row * column // 9]
                noisy = np.array(colours).astype(int) + np.random.default_rng(1).integers(0, 40, (3, 70, 90))
                pixels = np.array([*noisy, np.where(row < 32, 255, column // 10 * 30)]).astype('uint8')
                for bands, lossless, tiled in itertools.product((3, 4), ('YES', 'NO'), ('YES', 'NO')):
                    path = f'{sys.argv[1]}/{bands}_{lossless}_{tiled}.tif'
                    made = gdal.GetDriverByName('MEM').Create('', 90, 70, bands)
                    made.WriteArray(pixels[:bands]); made.SetGeoTransform((0, 10, 0, 0, 0, -10)); made.SetProjection('EPSG:32632')
                    gdal.GetDriverByName('GTiff').CreateCopy(path, made, options=[
                        'COMPRESS=WEBP', 'WEBP_LOSSLESS=' + lossless, 'TILED=' + tiled, 'BLOCKXSIZE=32', 'BLOCKYSIZE=32'])
                    print(path, *gdal.Open(path).ReadAsArray().ravel(), sep=';')
                """,
                folder)
            .lines()
            .toList();
    assertThat(lines).hasSize(8);
    for (String line : lines) {
      String[] parts = line.split(";", 2);
      double[] expected = ImageMetadata.numbers(parts[1]);
      assertThat(
              IntStream.range(0, expected.length / (70 * 90))
                  .mapToObj(channel -> Rasters.read(Path.of(parts[0]), channel))
                  .flatMapToDouble(DoubleStream::of)
                  .toArray())
          .as(parts[0])
          .isEqualTo(expected);
    }
  }
}
