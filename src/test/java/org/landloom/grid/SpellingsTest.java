package org.landloom.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.run.BadInputException;

class SpellingsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "EPSG:25832+7837",
        "EPSG:25832 + EPSG:7837",
        "urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::7837",
        "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/25832&2=http://www.opengis.net/def/crs/EPSG/0/7837",
        "COMPOUNDCRS[\"both\",PROJCRS[\"flat\",ID[\"EPSG\",25832]],VERTCRS[\"up\"],ID[\"EPSG\",5555]]",
        "{\"components\": [{\"id\": {\"authority\": \"EPSG\", \"code\": 25832}}, {}]}"
      })
  void heightsAreLeftOut(String text) {
    assertThat(Crs.parse(text)).isEqualTo(Crs.epsg(25832));
  }

  @Test
  void crs84InProjJsonIsWgs84() {
    assertThat(Crs.parse("{\"id\": {\"authority\": \"OGC\", \"code\": \"CRS84\"}}"))
        .isEqualTo(Crs.WGS84);
  }

  @Test
  void wkt2WithACodeThatIsTooNewIsReadByItsContent() {
    String wkt =
        """
        PROJCRS["new",BASEGEOGCRS["WGS 84",DATUM["World Geodetic System 1984",\
        ELLIPSOID["WGS 84",6378137,298.257223563]]],CONVERSION["own",METHOD["Transverse Mercator"],\
        PARAMETER["Longitude of natural origin",20,ANGLEUNIT["grad",0.015707963267949]],\
        PARAMETER["False easting",3048,LENGTHUNIT["metre",1]]],CS[Cartesian,2],\
        AXIS["x",east],AXIS["y",north],LENGTHUNIT["foot",0.3048],ID["EPSG",19999]]\
        """;
    assertThat(Crs.parse(wkt).convert(new double[] {10_000, 0}, Crs.WGS84))
        .containsExactly(new double[] {18, 0}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "+proj=utm +zone=32 | not an EPSG or ESRI code",
        "PROJCRS[\"cut\",BASEGEOGCRS[ | cut off",
        "PROJCRS[\"empty\"] | lacks CONVERSION",
        "{\"type\": | PROJJSON is malformed",
        "LOCAL_CS[\"site\"] | neither a map projection",
        "ESRI:999999 | ESRI code is not known",
        "EPSG:19999 | newer than"
      })
  void whatCannotBeReadIsRefusedWhenUsed(String text, String reason) {
    Crs crs = Crs.parse(text);
    assertThatThrownBy(crs::isGeographic)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void endlessNestingIsRefused() {
    assertThatThrownBy(Crs.parse("A[".repeat(100_000))::isGeographic)
        .isInstanceOf(BadInputException.class);
  }
}
