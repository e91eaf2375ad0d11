package org.landloom.grid;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.format.tiff.GeoKeys;
import org.landloom.storage.Json;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** pyproj, through which GeoPandas reads a CRS, judges what is written. */
class ProjJsonTest {
  /** Prints the code that PROJ finds, and the metres between a point's two projections. */
  private static final String JUDGE =
      """
      import json, math, sys
      from pyproj import CRS, Transformer
      for line in open(sys.argv[1]):
          given, written, lon, lat = json.loads(line)
          given, written = CRS(given), CRS.from_json_dict(written)
          a, b = (Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat) for crs in (given, written))
          metres = math.dist(a, b) * (1e5 if given.is_geographic else 1)
          print(json.dumps({"name": given.name, "code": written.to_epsg(), "same": written == given, "metres": metres}))
      """;

  private static final String DEGREES =
      "PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.0174532925199433]]";

  private record Case(Crs crs, double lon, double lat) {}

  @TempDir Path folder;

  private List<JsonNode> judge(List<Case> cases) {
    String lines =
        cases.stream()
            .map(
                each ->
                    Json.line(
                        List.of(
                            each.crs.definition(),
                            ProjJson.of(each.crs).orElseThrow(),
                            each.lon,
                            each.lat)))
            .collect(Collectors.joining("\n"));
    List<JsonNode> verdicts =
        Program.run(Shared.python(), "-c", JUDGE, Texts.write(folder.resolve("cases"), lines))
            .ok()
            .rows();
    assertThat(verdicts).hasSameSizeAs(cases);
    verdicts.forEach(
        verdict ->
            assertThat(verdict.get("metres").asDouble()).as(verdict.toString()).isLessThan(0.001));
    return verdicts;
  }

  private static Case code(int code, double lon, double lat) {
    return new Case(Crs.epsg(code), lon, lat);
  }

  @Test
  void systemsWithACodeAreTheOnesThatProjKnows() {
    List<Case> cases =
        List.of(
            code(3035, 13, 52),
            code(32633, 13, 52),
            code(4326, 13, 52),
            code(4258, 13, 52),
            code(3857, 13, 52),
            code(2154, 2, 47),
            code(27700, -2, 53),
            code(28992, 5, 52),
            code(2056, 8, 47),
            code(5514, 15, 50),
            code(5070, -100, 40),
            code(2263, -74, 41),
            code(3031, 20, -75),
            code(27572, 2, 47));
    List<JsonNode> verdicts = judge(cases);
    for (int i = 0; i < cases.size(); i++) {
      int code = cases.get(i).crs.epsg().orElseThrow();
      assertThat(verdicts.get(i).get("code").asInt()).isEqualTo(code);
      assertThat(verdicts.get(i).get("same").asBoolean()).as("EPSG:" + code).isTrue();
      assertThat(ProjJson.of(cases.get(i).crs).orElseThrow().at("/id/code").asInt())
          .isEqualTo(code);
    }
  }

  private static Crs projected(String datum, String method, String parameters, String unit) {
    return new Crs(
        "PROJCS[\"own\",GEOGCS[%s,%s,PROJECTION[\"%s\"],%sUNIT[%s]]"
            .formatted(
                datum,
                DEGREES,
                method,
                parameters.replaceAll("(\\w+)=(\\S+) ?", "PARAMETER[\"$1\",$2],"),
                unit)
            .replace('\'', '"'));
  }

  @Test
  void systemsWithoutACodeArePlacedAsProjPlacesTheirWkt() {
    String wgs84 = "'GCS_WGS_1984',DATUM['D_WGS_1984',SPHEROID['WGS_1984',6378137,298.257223563]]";
    String airy =
        "'GCS_OSGB_1936',DATUM['D_OSGB_1936',SPHEROID['Airy_1830',6377563.396,299.3249646]]";
    String shifted =
        "'own',DATUM['own',SPHEROID['Bessel',6377397.155,299.1528128],TOWGS84[598.1,73.7,418.2,0.202,0.045,-2.455,6.7]]";
    String metre = "'Meter',1";
    String origin =
        "False_Easting=300000 False_Northing=100000 Central_Meridian=-1.5 Latitude_Of_Origin=50 ";
    List<Case> cases =
        Stream.of(
                projected(
                    wgs84,
                    "Albers",
                    origin + "Standard_Parallel_1=45 Standard_Parallel_2=55",
                    metre),
                projected(
                    wgs84,
                    "Lambert_Conformal_Conic",
                    origin + "Standard_Parallel_1=45 Standard_Parallel_2=55",
                    "'Foot_US',0.3048006096012192"),
                projected(
                    wgs84,
                    "Lambert_Conformal_Conic",
                    origin + "Standard_Parallel_1=50 Scale_Factor=0.9998",
                    metre),
                projected(airy, "Transverse_Mercator", origin + "Scale_Factor=0.9996", metre),
                projected(shifted, "Transverse_Mercator", origin + "Scale_Factor=1", metre),
                GeoKeys.sinusoidal(6_371_007.181))
            .map(crs -> new Case(crs, -1, 52))
            .toList();
    judge(cases);
    assertThat(cases).noneMatch(each -> ProjJson.of(each.crs).orElseThrow().has("id"));
  }

  @Test
  void unknownProjectionIsNotGuessed() {
    assertThat(ProjJson.of(Crs.epsg(31_300))).isEmpty();
  }
}
