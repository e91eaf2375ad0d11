package org.landloom.dataset.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Texts;

class PostGisTest {
  @Test
  void loadingTwiceAddsNothing(@TempDir Path folder) throws IOException {
    Path inputs = folder.resolve("it's'); DROP TABLE patches; --");
    Path corrected =
        Fixtures.write(Fixtures.product(1), inputs, List.of(Bands.B04, Bands.SCL), Fixtures::value);
    Path tile = corrected.resolve("GRANULE/SYNTHETIC/MTD_TL.xml");
    Texts.write(
        tile,
        Texts.read(tile)
            .replace(
                "<Tile_ID>",
                "<Tile_ID><L1C_TILE_ID>S2B_OPER_MSI_L1C_TL_2BPS_20240601T120000_A037000_T33UUU_N05.10</L1C_TILE_ID>"));
    Fixtures.write(
        Fixtures.product("L1C", 2, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 1200),
        inputs,
        List.of(Bands.B04),
        Fixtures::value);
    Path archive = folder.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            inputs,
            "--bands",
            "B04",
            "--corine",
            Fixtures.landCover(folder),
            "--out",
            archive)
        .ok();
    try (PostGisServer server = new PostGisServer()) {
      for (int load = 0; load < 2; load++) {
        Cli.run("export", archive, "--format", "postgis", "--out", server.url("p%40ss%20word"))
            .ok();
        assertThat(
                server.query(
                    "SELECT (SELECT count(*) FROM l1c_products), (SELECT count(*) FROM"
                        + " l2a_products), (SELECT count(*) FROM data_cards), count(*),"
                        + " count(l2a_product_id) FROM patches"))
            .isEqualTo("2|1|1|7|6");
      }
      assertThat(
              server.query(
                  "SELECT labels_19, corine_shares->'311', round(ST_Area(ST_Transform(geometry,"
                      + " epsg))), l.l1c_product_id, path LIKE '%DROP TABLE%' FROM patches JOIN"
                      + " l2a_products l ON l2a_product_id = product_id WHERE ST_Contains(geometry,"
                      + " ST_Transform(ST_Point(401500, 5799500, 32633), 4326))"))
          .isEqualTo(
              "{\"Arable land\",\"Broad-leaved"
                  + " forest\"}|0.75|1440000|S2B_MSIL1C_20240601T101500_N0510_R022_T33UUU_20240601T120000|t");
      assertThat(
              server.query(
                  "SELECT count(*) FROM pg_constraint WHERE contype = 'f' AND connamespace ="
                      + " 'public'::regnamespace"))
          .isEqualTo("3");
      assertThat(server.query("SELECT indexdef FROM pg_indexes WHERE tablename = 'patches'"))
          .contains("gist (geometry)");
      assertThat(
              Cli.run("export", archive, "--format", "postgis", "--out", server.url("hunter2"))
                  .fails(1, "cannot write to postgresql://127.0.0.1")
                  .err())
          .doesNotContain("hunter2");
    }
  }
}
