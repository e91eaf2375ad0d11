package org.landloom.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Rasters;

/**
 * The view {@code classes}, the forms in which a user takes its name, and the maps that it
 * explains.
 */
class ClassesFormsTest {
  @TempDir static Path folder;
  private static Path archive;

  /** One patch of 12 x 12 pixels: 3 columns of maize, 3 unlabelled, and 6 of barley. */
  @BeforeAll
  static void makeArchive() {
    Path scene =
        Rasters.stack(
            folder.resolve("scene_2024-06-01.tif"),
            Rasters.utm(12, 12),
            List.of("B02", "B03", "B04"),
            (band, column, row) -> 0.1);
    Path fields =
        Fixtures.geoJson(
            folder.resolve("fields.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'OBJECTID':4,'class':'maize'", 0, 0, 300, 1200),
            Fixtures.box("'OBJECTID':9,'class':'barley'", 600, 0, 1200, 1200));
    archive = folder.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            scene,
            "--resolution",
            100,
            "--labels",
            "crop=" + fields,
            "--instances",
            "--out",
            archive)
        .ok();
  }

  private static Outcome shell(String script) {
    return Cli.runWithInput(script, "shell", "--archive", archive, "--format", "csv");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TEMP VIEW classes AS SELECT 'mine' name;",
        "create temporary view `Classes` (name) as values ('mine');",
        "CREATE OR REPLACE TEMP VIEW classes AS SELECT 'mine' name;",
        "DROP VIEW IF EXISTS classes; CREATE TEMP VIEW classes AS SELECT 'mine' name;",
        "CREATE TEMP VIEW other AS SELECT 'mine' name; ALTER VIEW other RENAME TO classes;",
        "CACHE TABLE classes AS SELECT 'mine' name;",
        "CREATE VIEW classes AS SELECT 'mine' name;",
        "CREATE TABLE classes USING csv LOCATION '%s' AS SELECT 'mine' name;",
        "CREATE TABLE classes (name STRING) USING parquet LOCATION '%s'; INSERT INTO classes VALUES"
            + " ('mine');",
        "WITH classes AS (SELECT 'mine' name)"
      })
  void usersOwnShadowsIt(String definition, @TempDir Path table) {
    String kind = definition.startsWith("CREATE TABLE") ? "TABLE" : "VIEW";
    String script =
        definition.replace("%s", table.resolve("rows").toString())
            + " SELECT name FROM classes; DROP %s IF EXISTS classes; SELECT max(name) back FROM classes"
                .formatted(kind);
    assertThat(shell(script).ok().out()).isEqualTo("name\nmine\nback\nmaize\n");
  }

  @Test
  void usersOwnIsNotReplacedInSilence() {
    Outcome outcome =
        shell(
            "CREATE TEMP VIEW classes AS SELECT 1 n; CREATE TEMP VIEW classes AS SELECT 2 n; FROM"
                + " classes SELECT n");
    assertThat(outcome.fails(1, "already exists").out()).isEqualTo("n\n1\n");
  }

  @Test
  void wrongDefinitionLeavesItInPlace() {
    Outcome outcome =
        shell("CREATE TEMP VIEW classes AS SELECT nothing; SELECT count(*) n FROM classes");
    assertThat(outcome.fails(1, "`nothing`").out()).isEqualTo("n\n2\n");
  }

  @Test
  void tableFunctionGivesItUnderAnyName() {
    assertThat(
            Cli.lines(
                archive,
                "WITH classes AS (SELECT 1) SELECT layer, value, name FROM landloom_classes('%s')"
                    .formatted(archive)))
        .containsExactly("crop 1 barley", "crop 2 maize");
  }

  @Test
  void bandFunctionsTakeClassAndInstanceMaps() {
    String query =
        """
        SELECT slice(band_array(crop_map), 3, 2), slice(reflectance(crop_map), 3, 2), slice(band_array(crop_instances), 3, 5),
          RS_Count(band_raster(crop_map)), RS_BandNoDataValue(band_raster(crop_map)), RS_Count(band_raster(crop_instances)),
          RS_SummaryStats(reflectance_raster(crop_instances), 'sum')
        FROM pixels\
        """;
    assertThat(Cli.lines(archive, query))
        .containsExactly("[2.0,65535.0] [2.0,null] [1.0,0.0,0.0,0.0,2.0] 108 65535.0 108 180.0");
  }
}
