package org.landloom.analysis.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;
import org.locationtech.jts.geom.Geometry;

/** What a scene's date, scaling, mask and place are taken to be. */
class SceneDescriptionTest {
  @TempDir Path folder;

  private Outcome index(Object... more) {
    return Cli.run(
        "index", "--input", folder.resolve("in"), "--out", folder.resolve("out"), List.of(more));
  }

  private double[] ndvi(String date) {
    return Rasters.read(folder.resolve("out/ndvi_" + date + ".tif"));
  }

  private void ndviFile(String name, double value) {
    Rasters.stack(
        folder.resolve("in/" + name), Rasters.utm(1, 1), List.of("ndvi"), (band, x, y) -> value);
  }

  private Path dates(String... lines) {
    return Texts.write(folder.resolve("dates.csv"), String.join("\n", lines));
  }

  private void translate(Path source, String name, String options) {
    Path target = Texts.write(folder.resolve("in/" + name), "");
    Program.run(Shared.gdal("gdal_translate"), List.of(options.split(" ")), source, target).ok();
  }

  /** Red and nir of 0.1 and 0.4, whose NDVI is 0.6, stored with 1000 added. */
  private Path offsetBands() {
    return Rasters.stack(
        folder.resolve("bands.tif"),
        Rasters.utm(1, 1),
        List.of("red", "nir"),
        (band, x, y) -> 2000 + 3000 * band);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s/scene.tif,%s",
        "C:\\data\\%s\\Scene.TIF;%s",
        "%s/scene,%s",
        "%s,%s",
        "%s/scene.tif %s",
        "%2$s %1$s/scene.tif",
        "7,%s/,%s"
      })
  void linesOfDatesNameTheirScenes(String line) {
    ndviFile("a/scene.tif", 0.25);
    ndviFile("b/scene.tif", 0.5);
    index("--dates", dates(line.formatted("b", "2019-06-01"), line.formatted("a", "2020-06-01")))
        .ok();
    assertThat(ndvi("2019-06-01")).containsExactly(0.5);
    assertThat(ndvi("2020-06-01")).containsExactly(0.25);
  }

  @Test
  void ambiguousNamesAreRefused() {
    ndviFile("a/scene.tif", 0.25);
    ndviFile("b/scene.tif", 0.5);
    index("--dates", dates("scene.tif,2019-06-01", "scene.tif,2020-06-01"))
        .fails(2, "'scene.tif' in --dates could be", "its folder");
    index("--dates", dates("a/scene.tif,2019-06-01", "a/scene.tif,2020-06-01"))
        .fails(2, "a/scene.tif two dates");
  }

  @Test
  void sceneThatNoLineNamesGetsAWarning() {
    ndviFile("a_20240205.tif", 0.25);
    assertThat(index("--dates", dates("b_20240205.tif,2019-06-01")).ok().err())
        .contains("does not name", "keeps its own date, 2024-02-05");
  }

  @Test
  void pairingInOrderIsPrinted() {
    ndviFile("scene2.tif", 0.25);
    ndviFile("scene10.tif", 0.5);
    assertThat(index("--dates", "2019-06-01,2020-06-01").ok().err())
        .contains("scene10.tif 2019-06-01, scene2.tif 2020-06-01");
  }

  @ParameterizedTest
  @CsvSource({
    "-a_scale 0.01 -a_offset -0.1, --scale, 0.0001",
    "-a_scale 0.0001 -a_offset 5, --offset, -0.1"
  })
  void scaleAndOffsetEachReplaceOnlyTheirOwn(String declared, String flag, String value) {
    translate(offsetBands(), "2020-06-01.tif", declared);
    index(flag, value).ok();
    assertThat(ndvi("2020-06-01")).containsExactly(new double[] {0.6}, within(1e-6));
  }

  @Test
  void looseSentinelBandsOfTheNewBaselineGetAWarning() {
    translate(offsetBands(), "T33TVM_20230605T100031_B04_10m.tif", "-b 1 -ot UInt16");
    translate(offsetBands(), "T33TVM_20230605T100031_B08_10m.tif", "-b 2 -ot UInt16");
    assertThat(index().ok().err()).contains("declares no offset", "--offset -0.1");
    assertThat(index("--offset", -0.1, "--overwrite").ok().err()).doesNotContain("offset");
    assertThat(ndvi("2023-06-05")).containsExactly(new double[] {0.6}, within(1e-6));
  }

  @Test
  void oneUnscaledSceneAmongManyIsFoundBelowAnEmptyTop() {
    for (int year = 2017; year < 2022; year++) {
      double factor = year == 2018 ? 1000 : 0.1;
      Rasters.stack(
          folder.resolve("in/" + year + "-06-01.tif"),
          Rasters.utm(200, 200),
          List.of("blue", "red", "nir"),
          (band, column, row) -> row < 150 ? Double.NaN : factor * (band + 1));
    }
    index("--index", "evi").fails(2, "2018-06-01.tif looks unscaled");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-ot UInt16", "-ot Float32 -of COG", "-ot Int16 -a_nodata 7 -co TILED=YES"})
  void internalMaskCounts(String options) {
    Path source =
        Rasters.stack(
            folder.resolve("bands.tif"),
            Rasters.utm(3, 1),
            List.of("red", "nir", "mask"),
            (band, column, row) -> band == 2 ? column % 2 * 255 : 1000 + 3000 * band);
    translate(
        source,
        "2020-06-01.tif",
        "--config GDAL_TIFF_INTERNAL_MASK YES -b 1 -b 2 -mask 3 " + options);
    assertThat(index("--scale", 0.0001).ok().count("Pixels missing or masked")).isEqualTo(2);
    assertThat(ndvi("2020-06-01")[1]).isCloseTo(0.6, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "Byte, NC",
    "Byte, NC4",
    "Int16, NC",
    "UInt16, NC4",
    "Int32, NC4",
    "Float32, NC",
    "Float32, NC4",
    "Float64, NC4"
  })
  void netcdfOfAnyType(String type, String format) {
    Path source =
        Rasters.stack(
            folder.resolve("a.tif"),
            new Frame(new Grid(10, 50, 1, 1, 2, 2), Crs.WGS84),
            List.of(),
            (band, column, row) -> 25 + 25 * column + 150 * row);
    Gdal.python(
        """
        d = gdal.Translate('', sys.argv[1], format='MEM', outputType=gdal.GetDataTypeByName(sys.argv[3]), noData='none')
        d.GetRasterBand(1).SetMetadataItem('NETCDF_VARNAME', 'ndvi')
        gdal.Translate(sys.argv[2], d, format='netCDF', creationOptions=['FORMAT=' + sys.argv[4]])
        """,
        source,
        Texts.write(folder.resolve("in/2020-06-01.nc"), ""),
        type,
        format);
    index("--scale", 0.004).ok();
    assertThat(ndvi("2020-06-01")).containsExactly(new double[] {0.1, 0.2, 0.7, 0.8}, within(1e-6));
  }

  @Test
  void longitudesBeyond180AreWestern() {
    Rasters.stack(
        folder.resolve("in/ndvi_2020-06-01.tif"),
        new Frame(new Grid(300, -30, 1, 1, 2, 1), Crs.WGS84),
        List.of(),
        (band, column, row) -> 0.25 + column / 4.0);
    index(
            "--area",
            Fixtures.geoJson(
                folder.resolve("area.geojson"),
                0,
                Fixtures.feature(
                    "", Fixtures.wkt("POLYGON ((-59 -30, -58 -30, -58 -31, -59 -31, -59 -30))"))))
        .ok();
    assertThat(ndvi("2020-06-01")).containsExactly(0.5);
  }

  @ParameterizedTest
  @CsvSource({"179.5, -179.5, 2", "179.5, 180.5, 2", "-180, -179.5, 1", "-180, 180, 4"})
  void areaMeetsAGridAcross180(double west, double east, int pixels) {
    Rasters.stack(
        folder.resolve("in/ndvi_2020-06-01.tif"),
        new Frame(new Grid(179, -16, 0.5, 0.5, 4, 1), Crs.WGS84),
        List.of(),
        (band, column, row) -> 0.5);
    Geometry area =
        Fixtures.wkt(
            "POLYGON ((%1$s -17, %2$s -17, %2$s -16, %1$s -16, %1$s -17))".formatted(west, east));
    index("--area", Fixtures.geoJson(folder.resolve("area.geojson"), 0, Fixtures.feature("", area)))
        .ok();
    assertThat(ndvi("2020-06-01")).hasSize(pixels).containsOnly(0.5);
  }
}
