package org.landloom.dataset.patch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** Images as other people published them, against GDAL. */
class RealImagesTest {
  private static final String L1C = "B01,B02,B03,B04,B05,B06,B07,B08,B8A,B09,B10,B11,B12";
  private static final String L2A = L1C.replace("B10,", "");
  private static final String TOGO = "data/earth-engine/98-togo_2019-02-06_2020-02-01.tif";

  /**
   * In another CRS, and for classes, a pixel must be gdalwarp's nearest. One in a thousand may
   * differ, since a centre on an edge can fall on either side. In the same CRS it must be
   * gdalwarp's average, rounded.
   */
  private static final String COMPARE =
      """
      import os
      columns, pixels, wrong = sys.argv[2].split(','), 0, 0
      for row in json.load(open(sys.argv[1])):
          path, _, step = row['path'].partition('#')
          for number, band in enumerate(columns):
              own = band.replace('B0', 'B') + (f'_{int(step) - 1}' if step not in ('', '1') else '')
              image = gdal.Open(f'{path}/{own}.tif' if os.path.isdir(path) else path)
              names = [image.GetRasterBand(n + 1).GetDescription() for n in range(image.RasterCount)]
              channel = 0 if len(names) == 1 else number if not any(names) else names.index(own if own in names else band)
              got = np.array(row[band], float)
              side = round(got.size ** 0.5)
              mean = band != 'SCL' and image.GetSpatialRef().GetAuthorityCode(None) == str(row['epsg'])
              right = gdal.Warp('', gdal.Translate('', image, format='MEM', bandList=[channel + 1]), format='MEM',
                                dstSRS=f"EPSG:{row['epsg']}", width=side, height=side, errorThreshold=0,
                                outputBounds=[row[key] for key in ('ulx', 'lry', 'lrx', 'uly')],
                                outputType=gdal.GDT_Float64, resampleAlg='average' if mean else 'near').ReadAsArray()
              off = np.count_nonzero(~(abs(got - right.ravel()) <= (0.501 if mean else 0)))
              assert not (mean and off), (row['path'], band, abs(got - right.ravel()).max())
              pixels, wrong = pixels + got.size, wrong + off
      assert wrong <= pixels / 1000, (wrong, pixels)
      """;

  @TempDir Path folder;

  private Outcome cut(String input, Object... flags) {
    return Cli.run(
        "patches",
        "--input",
        Shared.file(input),
        List.of(flags),
        "--out",
        folder.resolve("archive"));
  }

  private List<String> query(String sql) {
    return Cli.lines(folder.resolve("archive"), sql);
  }

  private void assertEqualsGdal(String bands, int patches) {
    String arrays =
        Stream.of(bands.split(","))
            .map(band -> "band_array(pixels.%1$s) AS %1$s".formatted(band))
            .collect(Collectors.joining(", "));
    List<JsonNode> rows =
        Cli.query(
            folder.resolve("archive"),
            "SELECT path, patches.epsg, ulx, uly, lrx, lry, "
                + arrays
                + " FROM patches JOIN pixels USING (patch_id) JOIN products ON patches.product_id ="
                + " products.product_id");

    assertThat(rows).hasSize(patches);
    Gdal.python(COMPARE, Texts.write(folder.resolve("rows.json"), rows.toString()), bands);
  }

  /** Returns the distinct days, and what the red band's values mean. */
  private void assertMeaning(String days, String red) {
    assertThat(
            String.join(
                " ", query("SELECT DISTINCT string(date(sensing_time)) FROM patches ORDER BY 1")))
        .isEqualTo(days);
    assertThat(
            query(
                "SELECT DISTINCT concat_ws(' ', B04.dtype, B04.scale, B04.offset, B04.no_data) FROM"
                    + " pixels"))
        .containsExactly(red);
  }

  @Test
  void earthEngineExportInDegrees() {
    cut("data/earth-engine/Spain_7370579_S2Hand.tif").ok();

    assertEqualsGdal(L1C, 9);
    assertMeaning("null", "int16 1.0E-4 0.0 0.0");
  }

  /** Its publisher exported twelve steps of 30 days. */
  @Test
  void earthEngineExportOfTwelveDatesTakesTheAdvisedDates() {
    String said = cut(TOGO, "--size", 60).ok().err();
    assertThat(query("SELECT count(DISTINCT product_id), count(sensing_time) FROM patches"))
        .containsExactly("12 0");
    String dates = StringUtils.substringBetween(said, ": --dates ", "\n");
    assertThat(cut(TOGO, "--size", 60, "--dates", dates).ok().err()).contains("add --overwrite");

    cut(TOGO, "--size", 60, "--dates", dates, "--overwrite").ok();

    assertEqualsGdal(L1C, 48);
    assertMeaning(
        IntStream.range(0, 12)
            .mapToObj(step -> LocalDate.of(2019, 2, 6).plusDays(30L * step).toString())
            .collect(Collectors.joining(" ")),
        "float64 1.0E-4 0.0");
  }

  @Test
  void ssl4eoBandFilesOnSeveralGrids() {
    cut("data/ssl4eo-s12/s2a").ok();

    assertEqualsGdal(L2A, 2);
    assertMeaning("2020-06-04 2020-08-13", "uint16 1.0E-4 0.0 0.0");
  }

  @Test
  void exeterInACrsWithoutACode() {
    cut("data/exeter", "--offset", -0.1).ok();

    assertEqualsGdal("B02,B03,B04,B08,SCL", 75);
    assertMeaning("2024-08-01 2024-08-16 2024-08-26", "uint16 1.0E-4 -0.1 0.0");
  }

  @Test
  void kempenWithItsOwnNoDataValue() {
    cut("data/kempen", "--size", 300, "--offset", 0).ok();

    assertEqualsGdal("B01,B04,B08,B11,SCL", 48);
    assertMeaning(
        IntStream.of(2, 5, 7, 10, 12, 15, 17, 20, 22, 25, 27, 30)
            .mapToObj(day -> LocalDate.of(2023, 4, day).toString())
            .collect(Collectors.joining(" ")),
        "uint16 1.0E-4 0.0 32769.0");
  }

  @Test
  void sloveniaWithPixelsThatAreNotSquare() {
    Cli.run(
            "patches",
            "--input",
            Shared.file("data/slovenia") + "/L1C_*",
            "--size",
            480,
            "--out",
            folder.resolve("archive"))
        .ok();

    assertEqualsGdal(L1C, 20);
    assertMeaning(
        "2015-07-11 2015-07-31 2015-08-20 2015-08-30 2015-09-09", "uint16 1.0E-4 0.0 65535.0");
  }

  @Test
  void terrameshTakesTheAdvisedNamesAndWarnsOfChilesOffset() {
    cut("data/terramesh/S2L2A").fails(2, "--bands " + L2A);

    String said = cut("data/terramesh/S2L2A", "--bands", L2A).ok().err();

    assertThat(said)
        .contains("433D_629L_3_1.tif declares no offset")
        .containsOnlyOnce("declares no offset");
    assertEqualsGdal(L2A, 2);
    assertMeaning("null", "int16 1.0E-4 0.0 -32768.0");
  }
}
