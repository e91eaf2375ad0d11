package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;

class SqlCommandTest {
  @TempDir static Path folder;
  private static Path archive;

  /** B04 is 1500 but for the first two pixels: no-data, and darker than the offset. */
  @BeforeAll
  static void makeArchive() {
    SyntheticProduct product =
        Fixtures.product("L2A", 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 1200);
    Path input =
        Fixtures.write(
            product,
            folder,
            List.of(Bands.B04, Bands.SCL),
            (band, column, row) ->
                band.equals(Bands.SCL) ? 6 : row == 0 && column < 2 ? 900 * column : 1500);
    archive = folder.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            input,
            "--bands",
            "B04",
            "--set",
            "patches.drop-no-data=false",
            "--out",
            archive)
        .ok();
  }

  @Test
  void reflectanceRemovesTheOffsetAndKeepsNoDataApart() {
    assertThat(
            Cli.lines(
                archive,
                "SELECT slice(band_array(B04), 1, 3), slice(reflectance(B04), 1, 3),"
                    + " reflectance(reference_map) FROM pixels"))
        .containsExactly("[0.0,900.0,1500.0] [null,-0.01,0.05] null");
  }

  @Test
  void rasterIsGeoreferenced() {
    String query =
        """
        SELECT RS_SRID(r), RS_UpperLeftX(r), RS_UpperLeftY(r), RS_ScaleY(r), RS_Width(r), RS_BandNoDataValue(r),
          RS_Value(r, ST_SetSRID(ST_Point(400035, 5800015), 32633)), RS_SummaryStats(f, 'min'), RS_SummaryStats(f, 'count')
        FROM (SELECT band_raster(B04) r, reflectance_raster(B04) f FROM pixels)\
        """;
    assertThat(Cli.lines(archive, query))
        .containsExactly("32633 400020.0 5800020.0 -10.0 120 0.0 900.0 -0.01 14399.0");
  }

  @Test
  void namesOfClasses() {
    assertThat(
            Cli.lines(
                archive,
                "SELECT scene_class_name(scene_labels[0]), corine_name(412), corine_name('1') FROM"
                    + " patches"))
        .containsExactly("Water Peatbogs null");
  }

  @Test
  void tableFunctionsOpenAnArchive() {
    assertThat(
            Cli.run(
                    "sql",
                    "--format",
                    "csv",
                    "SELECT count(*) n FROM landloom_patches('%1$s') JOIN landloom_pixels('%1$s') USING (patch_id)"
                        .formatted(archive))
                .ok()
                .out())
        .isEqualTo("n\n1\n");
  }

  @Test
  void tableShowsBandsInBrief() {
    assertThat(Cli.run("sql", "--archive", archive, "SELECT B04, B04.size FROM pixels").ok().out())
        .isEqualTo(
            """
            B04                 size
            ------------------  ----
            <120 x 120 uint16>   120
            (1 row)
            """);
  }

  @Test
  void wrongQueryIsExplainedWithoutItsPlan() {
    Outcome outcome =
        Cli.run("sql", "--archive", archive, "SELECT tiles FROM patches")
            .fails(2, "`tiles`", "`tile`");
    assertThat(outcome.err()).hasLineCount(1);
    Cli.run("sql", "--archive", archive, "SELECT band_array(x) FROM patches")
        .fails(2, "takes a band column");
    Cli.run("sql", "--archive", folder, "SELECT 1").fails(2, "is not an archive");
  }

  @Test
  void shellGoesOnAfterAnError() {
    Outcome outcome =
        Cli.runWithInput(
            "SELECT ';' a; -- it's; fine\nSELEC 1;\nSELECT\n  tile FROM patches",
            "shell",
            "--archive",
            archive,
            "--format",
            "csv");
    assertThat(outcome.fails(1, "SELEC").out()).isEqualTo("a\n;\ntile\n33UUU\n");
  }
}
