package org.landloom.grid;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.run.BadInputException;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;

/**
 * Compares EPSG's systems, in each spelling, with PROJ without its grid files, at three places in
 * their areas of use. It takes a seeded sample; {@code -Dsystems=99999} takes all, in ten minutes.
 */
class RealCrsTest {
  /** Leaves out the places for which PROJ knows no shift, and would assume that there is none. */
  private static final String PROJ =
      """
      import json, os, random, sys, warnings
      import pyproj
      from osgeo import osr
      from pyproj import CRS, Transformer
      os.symlink(pyproj.datadir.get_data_dir() + "/proj.db", sys.argv[1] + "/proj.db")
      os.environ["PROJ_DATA"] = sys.argv[1]
      pyproj.datadir.set_data_dir(sys.argv[1])
      warnings.simplefilter("ignore")
      kinds = ["PROJECTED_CRS", "GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "COMPOUND_CRS"]
      known = sorted("EPSG:" + code for kind in kinds for code in pyproj.get_codes("EPSG", kind, True))
      for name in sys.argv[3:] + random.Random(1).sample(known, min(len(known), int(sys.argv[2]))):
          crs = CRS(name)
          by_gdal = osr.SpatialReference()
          by_gdal.SetFromUserInput(name)
          later = CRS(name.split(":")[0] + ":" + by_gdal.GetAuthorityCode(None))
          if later.is_projected and later.datum != crs.datum and later.to_dict() == crs.to_dict():
              crs = later  # GDAL follows a withdrawn code to its new datum.
          try:
              move = Transformer.from_crs(4326, crs, always_xy=True, allow_ballpark=False)
              west, south, east, north = crs.area_of_use.bounds
          except (pyproj.exceptions.ProjError, AttributeError):
              continue
          usual = Transformer.from_crs(4326, crs, always_xy=True)
          places = [((west + u * ((east - west) % 360 or 360) + 180) % 360 - 180, south + v * (north - south))
                    for u, v in ((.5, .5), (.27, .71), (.77, .23))]
          points = [at + move.transform(*at) for at in places
                    if move.transform(*at) == usual.transform(*at) and abs(move.transform(*at)[0]) < 1e9]
          bare = crs.to_json_dict()
          del bare["id"]
          forms = {"code": name, "PROJJSON": json.dumps(bare), "WKT2": CRS(bare).to_wkt()}
          for form in "WKT1_GDAL", "WKT1_ESRI":
              try:
                  forms[form] = (crs if form == "WKT1_GDAL" else CRS(bare)).to_wkt(form)
              except pyproj.exceptions.CRSError:
                  pass
          if points:
              print(json.dumps({"name": name, "points": points, "forms": {k: v for k, v in forms.items() if v}}))
      """;

  /** Old datums, other meridians and units, turned axes, heights, and rare projections. */
  private static final String HARD =
      """
      EPSG:31276 EPSG:31275 EPSG:4312 EPSG:4805 EPSG:5170 EPSG:23030 EPSG:23033 EPSG:28404 EPSG:26714
      EPSG:31467 EPSG:27572 EPSG:4807 EPSG:2169 EPSG:2100 EPSG:2263 EPSG:2048 EPSG:5514 EPSG:5221
      EPSG:3031 EPSG:3413 EPSG:32661 EPSG:3857 EPSG:6933 EPSG:2056 EPSG:3375 EPSG:3460 EPSG:2953
      EPSG:5555 EPSG:7415 EPSG:7405 EPSG:4979 EPSG:4937 ESRI:54009 ESRI:54008 ESRI:54034 ESRI:102022
      """;

  /** The most that EPSG's versions differ by in their choice among shifts of low accuracy. */
  private static final double WORST_METRES = 30;

  private static List<JsonNode> systems = List.of();

  @BeforeAll
  static void askProj(@TempDir Path folder) {
    List<Object> command =
        new ArrayList<>(
            List.of(Shared.python(), "-c", PROJ, folder, Integer.getInteger("systems", 80)));
    command.addAll(List.of(HARD.strip().split("\\s+")));
    systems = Program.run(command.toArray()).ok().rows();
  }

  /** Returns the largest distance from PROJ's result, in either direction. */
  private static double metresOff(JsonNode system, String form) {
    Crs crs = Crs.parse(system.get("forms").get(form).asText());
    double worst = 0;
    for (JsonNode point : system.get("points")) {
      double[] place = {point.get(0).asDouble(), point.get(1).asDouble()};
      double[] own = {point.get(2).asDouble(), point.get(3).asDouble()};
      double[] there = Crs.WGS84.convert(place, crs);
      double east =
          crs.isGeographic() ? Math.IEEEremainder(there[0] - own[0], 360) : there[0] - own[0];
      worst = Math.max(worst, Math.hypot(east, there[1] - own[1]) * crs.metresPerUnit());
      double[] back = crs.convert(own, Crs.WGS84);
      east = Math.IEEEremainder(back[0] - place[0], 360) * Math.cos(Math.toRadians(place[1]));
      worst = Math.max(worst, Math.hypot(east, back[1] - place[1]) * Crs.WGS84.metresPerUnit());
    }
    return worst;
  }

  @ParameterizedTest
  @ValueSource(strings = {"code", "PROJJSON", "WKT2", "WKT1_GDAL", "WKT1_ESRI"})
  void eachSystemLiesWhereProjPutsItOrIsRefused(String form) {
    Map<String, Double> metres = new TreeMap<>();
    List<String> refused = new ArrayList<>();
    for (JsonNode system : systems) {
      try {
        if (system.get("forms").has(form)) {
          metres.put(system.get("name").asText(), metresOff(system, form));
        }
      } catch (BadInputException e) {
        refused.add(system.get("name").asText());
      }
    }
    assertThat(metres.entrySet().stream().filter(off -> !(off.getValue() < WORST_METRES)).toList())
        .isEmpty();
    assertThat(metres.values().stream().filter(off -> off < 1).count())
        .isGreaterThan(metres.size() * 9L / 10);
    assertThat(refused)
        .hasSizeLessThan(metres.size() / 10)
        .noneMatch(name -> HARD.matches("(?s).*" + name + "\\s.*"));
  }

  @Test
  void oldCodeOfTheBalkansHasTheShiftOfItsArea() {
    assertThat(systems.get(0).get("name").asText()).isEqualTo("EPSG:31276");
    assertThat(metresOff(systems.get(0), "code")).isLessThan(0.1);
  }
}
