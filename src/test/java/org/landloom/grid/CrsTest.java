package org.landloom.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.run.BadInputException;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

class CrsTest {
  /** The expected values are PROJ's. */
  @ParameterizedTest
  @CsvSource({
    "3035, 32629, 3100000, 3450000, 546472.3820, 5846145.8339",
    "3035, 32633, 4552000, 3273000, 391724.3723, 5819807.1411",
    "3035, 32635, 5100000, 5200000, 600231.6466, 7648113.9159",
    "25830, 32630, 455000, 4090000, 455000.0000, 4090000.0001",
    "4326, 32722, -53.5, -37.5, 279006.4942, 5846722.5573",
    "4326, 6933, 13.4, 52.5, 1292916.1554, 5815296.9298",
    "3857, 32633, 1491681, 6891041, 391390.6139, 5817854.8029",
    "3006, 32633, 600000, 6600000, 600000.0000, 6600000.0001"
  })
  void convertsAsProjDoes(
      int from, int to, double x, double y, double expectedX, double expectedY) {
    assertThat(Crs.epsg(from).convert(new double[] {x, y}, Crs.epsg(to)))
        .containsExactly(new double[] {expectedX, expectedY}, within(0.005));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3035",
        "epsg:3035",
        "urn:ogc:def:crs:EPSG::3035",
        "http://www.opengis.net/def/crs/EPSG/0/3035"
      })
  void readsCodesInEverySpelling(String text) {
    assertThat(Crs.parse(text)).isEqualTo(Crs.epsg(3035));
  }

  @Test
  void northingFirstInWktDoesNotSwapCoordinates() {
    String wkt =
        """
        PROJCS["laea",GEOGCS["etrs",DATUM["D_ETRS_1989",SPHEROID["GRS_1980",6378137,298.257222101]],\
        PRIMEM["Greenwich",0],UNIT["Degree",0.017453292519943295]],PROJECTION["Lambert_Azimuthal_Equal_Area"],\
        PARAMETER["Latitude_Of_Origin",52],PARAMETER["Central_Meridian",10],PARAMETER["False_Easting",4321000],\
        PARAMETER["False_Northing",3210000],UNIT["Meter",1],AXIS["Northing",NORTH],AXIS["Easting",EAST]]\
        """;
    assertThat(Crs.parse(wkt).convert(new double[] {4_321_000, 3_210_000}, Crs.WGS84))
        .containsExactly(new double[] {10, 52}, within(1e-7));
  }

  private static Crs esri(int code) {
    return Crs.parse(
        Program.run(Shared.gdal("gdalsrsinfo"), "--single-line", "-o", "wkt_esri", "EPSG:" + code)
            .ok()
            .out());
  }

  /** The eastings and northings are PROJ's. Published datum shifts differ by some metres. */
  @ParameterizedTest
  @CsvSource({
    "27700, -1.5, 52.5, 434039.5, 289239.3",
    "28992, 5.1, 52.1, 135321.2, 456900.4",
    "2056, 8.5, 47.4, 2680120.2, 1250450.3",
    "31370, 4.4, 50.8, 152202.9, 165505.1",
    "2154, 2.3, 48.9, 648681.8, 6866893.7",
    "5514, 14.4, 50.1, -744125.9, -1041424.3",
    "23700, 19.1, 47.5, 653959.5, 239564.1",
    "29903, -7.5, 53.4, 233307.7, 238963.3"
  })
  void nationalGridInAnEsriFile(int code, double lon, double lat, double x, double y) {
    assertThat(Crs.WGS84.convert(new double[] {lon, lat}, esri(code)))
        .containsExactly(new double[] {x, y}, within(10.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {5513, 8857})
  void projectionThatWouldBeMisplacedIsRefused(int code) {
    assertThatThrownBy(() -> Crs.epsg(code).isGeographic()).hasMessageContaining("reproject");
  }

  @ParameterizedTest
  @ValueSource(ints = {5513, 8857})
  void esriProjectionThatWouldBeMisplacedIsRefused(int code) {
    assertThatThrownBy(() -> esri(code).isGeographic()).hasMessageContaining("reproject");
  }

  @Test
  void unknownCodeIsRefused() {
    assertThatThrownBy(() -> Crs.epsg(99_999).isGeographic())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("EPSG:99999");
  }

  @Test
  void outlineIsSplitAtTheAntimeridian() {
    // At 65 N, 180 E lies at easting 641,428 in zone 60.
    Geometry outline =
        Outline.inWgs84(Crs.epsg(32660), new Envelope(640_000, 643_000, 7_211_000, 7_213_000), 1);
    assertThat(outline.getNumGeometries()).isEqualTo(2);
    assertThat(outline.getArea()).isLessThan(0.01);
  }
}
