package org.landloom.format.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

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
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;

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

  @ParameterizedTest
  @CsvSource({"LERC", "WEBP"})
  void otherCodecIsNamedWithACommandThatWorks(String codec) {
    Path file = folder.resolve("it's mine.tif");
    Gdal.python(WRITE, file, "Byte", 0, "COMPRESS=" + codec);
    String message = catchThrowable(() -> Rasters.read(file)).getMessage();
    assertThat(message).containsIgnoringCase(codec);
    Shared.gdal("gdal_translate");
    Program.run(
            "bash",
            "-c",
            "cd \"$0\" && " + message.substring(message.indexOf("gdal_translate")),
            folder)
        .ok();
    assertThat(Rasters.read(folder.resolve("converted.tif"))).hasSize(50 * 40);
  }
}
