package org.landloom.format.tiff;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.grid.Crs;
import org.landloom.grid.SampleType;
import org.landloom.run.BadInputException;
import org.landloom.storage.Json;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;

/** GDAL writes GeoTIFFs whose CRS has no code, and says where their corners lie. */
class GeoKeyFormsTest {
  /** Takes a folder and cases, each of a flavour of keys, a place and a CRS. */
  private static final String WRITE =
      """
      import json, sys
      from osgeo import gdal, osr
      from pyproj import CRS, Transformer
      gdal.UseExceptions()
      for number, case in enumerate(sys.argv[2:]):
          flavour, lon, lat, text = case.split(" ", 3)
          crs = CRS(text)
          if flavour == "bare":
              crs = crs.to_json_dict()
              del crs["id"]
              crs = CRS(crs | {"name": "own"})
          x, y = Transformer.from_crs(4326, crs, always_xy=True).transform(float(lon), float(lat))
          size = 0.5 if crs.is_geographic else 50000 / crs.axis_info[0].unit_conversion_factor
          path = f"{sys.argv[1]}/{number}.tif"
          options = {"pe": ["GEOTIFF_KEYS_FLAVOR=ESRI_PE"], "1.1": ["GEOTIFF_VERSION=1.1"]}.get(flavour, [])
          file = gdal.GetDriverByName("GTiff").Create(path, 1, 1, options=options)
          file.SetGeoTransform((x, size, 0, y, 0, -size))
          file.SetProjection(crs.to_wkt("WKT1_ESRI") if flavour == "esri" else crs.to_wkt())
          file = None
          print(json.dumps({"path": path}))
      """;

  /** Prints two corners of each file, and their degrees. */
  private static final String READ =
      """
      import json, sys
      from osgeo import gdal
      from pyproj import Transformer
      for path in sys.argv[1:]:
          file = gdal.Open(path)
          corners = [gdal.ApplyGeoTransform(file.GetGeoTransform(), at, at) for at in (0, 1)]
          move = Transformer.from_crs(file.GetSpatialRef().ExportToWkt(["FORMAT=WKT2"]), 4326, always_xy=True)
          print(json.dumps({"xy": sum(corners, []), "degrees": [min(v, 999) for at in corners for v in move.transform(*at)]}))
      """;

  private static final List<String> CASES =
      """
      keys -100 40 +proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +datum=WGS84
      keys -100 40 +proj=aea +lat_0=22 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +datum=NAD83 +units=us-ft +x_0=1000
      keys -100 40 +proj=aea +lat_0=22 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +datum=NAD27
      keys 20 45 +proj=laea +lat_0=48 +lon_0=9 +x_0=100 +y_0=200 +ellps=GRS80
      keys 20 45 +proj=laea +lat_0=48 +lon_0=9 +R=6370997
      keys 20 80 +proj=laea +lat_0=90 +lon_0=9 +datum=WGS84
      keys 5 47 +proj=lcc +lat_0=46 +lon_0=3 +lat_1=44 +lat_2=49 +x_0=700000 +y_0=600000 +ellps=GRS80
      keys 5 47 +proj=lcc +lat_0=46 +lon_0=3 +lat_1=44 +lat_2=49 +x_0=700000 +datum=WGS84 +units=ft
      keys 5 47 +proj=lcc +lat_0=46 +lat_1=46 +lon_0=3 +k_0=0.9998 +x_0=600000 +y_0=200000 +datum=WGS84
      keys 5 47 +proj=lcc +lat_0=46 +lat_1=46 +k_0=0.9998 +ellps=clrk80ign +pm=brussels +towgs84=-168,-60,320
      keys 11 50 +proj=tmerc +lat_0=1 +lon_0=10 +k=0.9999 +x_0=300000 +y_0=-5000000 +datum=WGS84
      keys 11 50 +proj=tmerc +lon_0=10 +x_0=300000 +datum=WGS84 +units=km
      keys 11 50 +proj=tmerc +lon_0=10 +x_0=300000 +datum=WGS84 +to_meter=2.5
      keys 11 50 +proj=tmerc +lon_0=10 +R=6371000
      keys 11 50 +proj=tmerc +lon_0=10 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7
      keys 11 50 +proj=tmerc +lon_0=10 +a=6378300 +b=6356800 +towgs84=10,20,30
      keys 11 50 +proj=tmerc +lon_0=10 +ellps=intl +towgs84=0,0,0
      keys 23 38 +proj=tmerc +lon_0=23 +k=0.9996 +x_0=500000 +ellps=GRS80 +towgs84=-199.87,74.79,246.62
      keys 25 -30 +proj=tmerc +axis=wsu +lon_0=25 +datum=WGS84
      keys 10 50 +proj=utm +zone=32 +ellps=intl +towgs84=-87,-98,-121
      keys 10 50 +proj=utm +zone=32 +ellps=GRS80 +towgs84=-199.87,74.79,246.62
      keys 10 -5 +proj=utm +zone=32 +south +ellps=GRS80
      keys 10 50 +proj=utm +zone=32 +datum=WGS84 +units=us-ft
      keys 20 75 +proj=stere +lat_0=90 +lat_ts=70 +lon_0=-40 +datum=WGS84
      keys 20 -75 +proj=stere +lat_0=-90 +lat_ts=-72 +lon_0=10 +x_0=5 +datum=WGS84
      keys 20 -75 +proj=stere +lat_0=-90 +lon_0=10 +k=0.994 +x_0=2000000 +datum=WGS84
      keys 20 75 +proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 +R=6370040
      keys 8 54 +proj=stere +lat_0=52 +lon_0=5 +k=0.9999 +datum=WGS84
      keys 8 54 +proj=sterea +lat_0=52 +lon_0=5 +k=0.9999 +x_0=155000 +y_0=463000 +datum=WGS84
      keys 20 45 +proj=merc +lon_0=10 +k=0.99 +datum=WGS84
      keys 20 45 +proj=merc +lon_0=10 +lat_ts=42 +datum=WGS84
      keys 20 45 +proj=merc +R=6378137
      keys 20 45 +proj=sinu +R=6371007.181
      keys 20 45 +proj=sinu +lon_0=15 +datum=WGS84
      keys 20 45 +proj=moll +lon_0=15 +datum=WGS84
      keys 20 45 +proj=eck4 +datum=WGS84
      keys 20 45 +proj=cea +lat_ts=20 +lon_0=15 +x_0=100 +datum=WGS84
      keys 20 45 +proj=cea +lat_ts=30 +R=6371228
      keys 20 45 +proj=eqc +lat_ts=30 +lon_0=15 +datum=WGS84
      keys 24 48 +proj=aeqd +lat_0=53 +lon_0=24 +x_0=5837287 +y_0=2121415 +datum=WGS84
      keys 20 45 +proj=eqdc +lat_0=30 +lon_0=10 +lat_1=43 +lat_2=62 +datum=WGS84
      keys 20 45 +proj=eqdc +lat_0=30 +lon_0=10 +lat_1=33 +lat_2=52 +datum=WGS84
      keys 20 45 +proj=cea +lat_ts=40 +lon_0=15 +x_0=100 +datum=WGS84
      keys 20 45 +proj=eqc +lat_ts=10 +lon_0=15 +datum=WGS84
      keys 14 52 +proj=cass +lat_0=52.4 +lon_0=13.6 +x_0=40000 +datum=WGS84
      keys -50 -10 +proj=poly +lon_0=-53 +datum=WGS84
      keys 20 45 +proj=ortho +lat_0=40 +lon_0=10 +R=6371000
      keys 116 5 +proj=omerc +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.99984 +x_0=590000 +datum=WGS84
      keys 116 5 +proj=omerc +no_uoff +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.99984 +datum=WGS84
      keys 11 50 +proj=longlat +ellps=GRS80
      keys 11 50 +proj=longlat +R=6371007
      keys 11 50 +proj=longlat +ellps=bessel +towgs84=598.1,73.7,418.2
      keys 23 38 +proj=longlat +ellps=GRS80 +towgs84=-199.87,74.79,246.62
      bare -2 53 EPSG:27700
      bare -4 40 EPSG:23030
      bare -74 41 EPSG:2263
      bare 23 38 EPSG:2100
      bare 16 60 EPSG:3021
      keys 174 -41 +proj=nzmg +lat_0=-41 +lon_0=173 +x_0=2510000 +y_0=6023150 +ellps=intl +towgs84=84,-22,209
      bare 20 45 EPSG:3857
      esri -2 53 EPSG:27700
      esri 23 38 EPSG:2100
      esri 20 45 EPSG:3857
      esri 20 5 ESRI:102022
      esri 20 45 ESRI:54009
      pe 20 45 +proj=aea +lat_0=23 +lon_0=16 +lat_1=29.5 +lat_2=45.5 +datum=WGS84
      pe 20 45 EPSG:3857
      pe 15 50 EPSG:5514
      keys 10 50 EPSG:25832+7837
      keys 5 52 EPSG:7415
      1.1 -2 53 EPSG:7405
      1.1 10 50 EPSG:4979
      """
          .lines()
          .toList();

  @TempDir Path folder;

  private List<String> write(List<String> cases) {
    return python(WRITE, Stream.concat(Stream.of(folder.toString()), cases.stream()).toList())
        .stream()
        .map(row -> row.get("path").asText())
        .toList();
  }

  private static List<JsonNode> python(String script, List<String> arguments) {
    return Program.run(
            Stream.concat(Stream.of(Shared.python(), "-c", script), arguments.stream()).toArray())
        .ok()
        .rows();
  }

  private static GeoTiffFile open(String path) {
    return new GeoTiffFile(TestSpark.STORAGE.open(TestSpark.hadoop(Path.of(path))));
  }

  private static Crs crs(String path) {
    try (GeoTiffFile file = open(path)) {
      return file.crs();
    }
  }

  private static double[] numbers(JsonNode row, String key) {
    return Json.MAPPER.convertValue(row.get(key), double[].class);
  }

  @Test
  void cornersLieWhereGdalPutsThemAlsoInACopy() {
    List<String> files = write(CASES);
    List<JsonNode> expected = python(READ, files);
    SoftAssertions.assertSoftly(
        each ->
            IntStream.range(0, files.size())
                .forEach(
                    i ->
                        each.assertThatCode(crs(files.get(i))::isGeographic)
                            .as(CASES.get(i))
                            .doesNotThrowAnyException()));
    List<JsonNode> copied = python(READ, files.stream().map(GeoKeyFormsTest::copy).toList());
    SoftAssertions all = new SoftAssertions();
    for (int i = 0; i < CASES.size(); i++) {
      double[] degrees = numbers(expected.get(i), "degrees");
      Crs crs = crs(files.get(i));
      all.assertThat(crs.convert(numbers(expected.get(i), "xy"), Crs.WGS84))
          .as(CASES.get(i))
          .containsExactly(degrees, within(1e-6));
      all.assertThat(numbers(copied.get(i), "degrees"))
          .as("copy of " + CASES.get(i))
          .containsExactly(degrees, within(1e-6));
      all.assertThat(crs(files.get(i) + ".copy").convert(numbers(expected.get(i), "xy"), Crs.WGS84))
          .as("own copy of " + CASES.get(i))
          .containsExactly(degrees, within(1e-6));
    }
    all.assertAll();
  }

  /** Writes a pixel at the same place, and in the CRS that was read. */
  private static String copy(String path) {
    try (GeoTiffFile file = open(path)) {
      TiffDirectory tags = new TiffDirectory(false, 1, 1, SampleType.UINT8, 1, false);
      tags.place(file.grid(), GeoKeys.of(file.crs()));
      tags.offsets(Tag.STRIP_BYTE_COUNTS, 1);
      tags.offsets(Tag.STRIP_OFFSETS, 8);
      ByteBuffer bytes =
          TiffDirectory.buffer(10 + tags.bytes()).putInt(0x2A4949).putInt(10).putShort((short) 0);
      tags.writeTo(bytes, true);
      TestSpark.STORAGE.write(
          TestSpark.hadoop(Path.of(path + ".copy")), TiffDirectory.bytesOf(bytes));
    }
    return path + ".copy";
  }

  @ParameterizedTest
  @CsvSource({
    "+proj=tmerc +lon_0=10 +ellps=bessel, no shift to WGS 84 is known",
    "+proj=tmerc +ellps=GRS80 +pm=paris, must be in degrees",
    "+proj=eqc +lat_0=10 +datum=WGS84, not supported",
    "+proj=robin +datum=WGS84, not supported",
    "+proj=ortho +lat_0=40 +lon_0=10 +datum=WGS84, not supported"
  })
  void whatWouldBeMisplacedIsRefused(String definition, String reason) {
    Crs crs = crs(write(List.of("keys 11 50 " + definition)).get(0));
    assertThatThrownBy(crs::isGeographic)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }
}
