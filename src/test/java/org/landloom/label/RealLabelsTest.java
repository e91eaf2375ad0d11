package org.landloom.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Gdal;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** Real label layers against GDAL and GEOS. */
class RealLabelsTest {
  /**
   * Compares the maps of an archive with what GDAL puts on their grids, and prints their pixels.
   */
  private static final String SAME_MAPS =
      """
      from osgeo import ogr
      source, field = sys.argv[2:]
      pixels = 0
      for row in map(json.loads, open(sys.argv[1])):
          size, step = row['size'], row['resolution']
          grid = gdal.GetDriverByName('MEM').Create('', size, size, 1, gdal.GDT_UInt16)
          grid.SetGeoTransform((row['ulx'], step, 0, row['uly'], 0, -step)); grid.SetProjection('EPSG:%d' % row['epsg'])
          grid.GetRasterBand(1).Fill(65535)
          if field:
              gdal.Rasterize(grid, source, attribute=field)
          else:
              gdal.Warp(grid, source, errorThreshold=0)
          assert (grid.ReadAsArray().ravel() == np.frombuffer(bytes.fromhex(row['data']), '<u2')).all(), row['ulx']
          pixels += size * size
      print(pixels)
      """;

  /**
   * Lays squares over a raster, and prints the shares that GEOS gets from its pixels as polygons.
   */
  private static final String GEOS =
      """
      import geopandas, rasterio, rasterio.features, rasterio.warp, shapely.geometry
      path, zone, x, y, side, plots = sys.argv[1], *map(int, sys.argv[2:6]), sys.argv[6]
      with rasterio.open(path) as raster, open(plots, 'w') as table:
          print('id,epsg,ulx,uly,lrx,lry', file=table)
          for number in range(4):
              box = x + number * 217, y - side - number * 131, x + side + number * 217, y - number * 131
              print(number, zone, box[0], box[3], box[2], box[1], sep=',', file=table)
              window = raster.window(*rasterio.warp.transform_bounds(zone, raster.crs, box[0] - 60, box[1] - 60, box[2] + 60, box[3] + 60))
              window = window.round_offsets().round_lengths()
              shapes, codes = zip(*rasterio.features.shapes(raster.read(1, window=window), transform=raster.window_transform(window)))
              parts = geopandas.GeoSeries(map(shapely.geometry.shape, shapes), crs=raster.crs.to_wkt()).to_crs(zone).buffer(0)
              areas = parts.intersection(shapely.geometry.box(*box)).area.groupby([str(int(code)) for code in codes]).sum()
              print(json.dumps({code: area / side**2 for code, area in areas.items() if area > 0 and code != '0'}))
      """;

  @TempDir Path folder;

  private long pixelsAsInGdal(Path scene, Path layer, String field, Object... flags) {
    Path archive = folder.resolve("archive");
    Cli.run("patches", "--input", scene, "--labels", layer, List.of(flags), "--out", archive).ok();
    String query =
        "SELECT hex(class_map.data) AS data, class_map.size, class_map.resolution, class_map.ulx,"
            + " class_map.uly, class_map.epsg FROM pixels";
    Path maps =
        Texts.write(
            folder.resolve("maps.jsonl"),
            Cli.run("sql", "--archive", archive, "--format", "jsonl", query).ok().out());
    return Long.parseLong(Gdal.python(SAME_MAPS, maps, layer, field));
  }

  @Test
  void parcelsOfSloveniaAreGdalsBurn() {
    Path data = Shared.file("data/slovenia");
    assertThat(
            pixelsAsInGdal(
                data.resolve("L1C_20150711T100008.tif"),
                data.resolve("LULC.gpkg"),
                "LULC_ID",
                "--labels-field",
                "LULC_ID",
                "--size",
                240))
        .isEqualTo(16 * 24 * 24);
  }

  @ParameterizedTest
  @ValueSource(strings = {"282D_485L_3_3.tif", "433D_629L_3_1.tif"})
  void mapOfTerraMeshIsItsClassRaster(String name) {
    Path data = Shared.file("data/terramesh");
    String bands = "B01,B02,B03,B04,B05,B06,B07,B08,B8A,B09,B11,B12";
    assertThat(
            pixelsAsInGdal(
                data.resolve("S2L2A/" + name),
                data.resolve("LULC/" + name),
                "",
                "--bands",
                bands,
                "--resolution",
                10,
                "--size",
                1120))
        .isEqualTo(224 * 224);
  }

  @ParameterizedTest
  @CsvSource({
    "worldcover/ESA_WorldCover_10m_2021_v200_N00E006_Map.tif, 32632, 245500, 38500, 600, Built-up",
    "worldcover/worldcover_berlin.tif, 32633, 390400, 5821200, 600, Tree cover",
    "cdl/2021_30m_cdls_-106095_1807575_15000.tif, 32614, 655000, 4343000, 1200, Grassland/Pasture"
  })
  void sharesAreThoseOfGeos(String name, int zone, int x, int y, int side, String label) {
    Path raster = Shared.file("data/" + name);
    Path plots = folder.resolve("plots.csv");
    List<JsonNode> expected = Texts.jsonLines(Gdal.python(GEOS, raster, zone, x, y, side, plots));
    Path out = folder.resolve("out.jsonl");
    Cli.run("label", "--footprints", plots, "--labels", raster, "--out", out).ok();
    List<JsonNode> found = Texts.jsonLines(Texts.read(out));
    assertThat(found).hasSize(4);
    assertThat(Texts.strings(found.get(0).get("class_labels"))).contains(label);
    for (int i = 0; i < found.size(); i++) {
      Map<String, Double> right = Texts.numbers(expected.get(i));
      assertThat(Texts.numbers(found.get(i).get("class_shares")))
          .containsOnlyKeys(right.keySet())
          .allSatisfy((code, share) -> assertThat(share).isCloseTo(right.get(code), within(2e-5)));
    }
  }

  @Test
  void paletteIsEvidenceOfALegend() {
    Path renamed =
        Texts.write(
            folder.resolve("crops.tif"),
            Texts.bytes(Shared.file("data/cdl/2021_30m_cdls_-106095_1807575_15000.tif")));
    Path plots =
        Texts.write(
            folder.resolve("plots.csv"),
            "id,epsg,ulx,uly,lrx,lry\na,5070,-106095,1807605,-91095,1792605");
    assertThat(
            Cli.run(
                    "label",
                    "--footprints",
                    plots,
                    "--labels",
                    renamed,
                    "--out",
                    folder.resolve("out.jsonl"))
                .ok()
                .err())
        .contains("the legend cdl, by its palette");
  }

  @Test
  void euroCropsNamesItsOwnCodesAsItsPublishedTableDoes() {
    Path zip = Shared.file("data/eurocrops/SI_2021.zip");
    Cli.run(
            "label",
            "--footprints",
            zip,
            "--labels",
            "own=" + zip,
            "--labels",
            "table=" + zip,
            "--legend",
            "table=" + Shared.file("data/eurocrops/HCAT3.csv"),
            "--out",
            folder.resolve("out.jsonl"))
        .ok();
    assertThat(Texts.jsonLines(Texts.read(folder.resolve("out.jsonl"))))
        .hasSize(100)
        .allSatisfy(row -> assertThat(row.get("own_labels")).isEqualTo(row.get("table_labels")))
        .anySatisfy(
            row ->
                assertThat(Texts.strings(row.get("own_labels")))
                    .contains("grain_maize_corn_popcorn"));
  }
}
