package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.format.tiff.SmallGeoTiff;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.testing.Bands;
import org.landloom.testing.Desk;
import org.landloom.testing.FakeHub;
import org.landloom.testing.Fixtures;
import org.landloom.testing.HubProduct;
import org.landloom.testing.Outcome;
import org.landloom.testing.Server;
import org.landloom.testing.Texts;

class RunCommandTest {
  @TempDir Path folder;

  /** Returns a product of 3 x 3 patches whose B01 has the reflectance 0.2. */
  private HubProduct product(String level, String month, double cloud, boolean offsetInPixels) {
    String name = HubProduct.name(level, Instant.parse("2024-" + month + "-15T10:15:00Z"), "33UUU");
    Path safe =
        Fixtures.write(
            new SyntheticProduct(name, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 3600, -1000),
            folder.resolve("made"),
            level.equals("L1C") ? Bands.spectral() : List.of(Bands.B01, Bands.SCL),
            (band, column, row) -> band.equals(Bands.SCL) ? 4 : 3000);
    return new HubProduct(
        name,
        cloud,
        Map.of(
            "zip",
            Texts.bytes(Texts.zip(safe, folder.resolve("made.zip"), ZipEntry.DEFLATED)),
            "coastal",
            band(60, offsetInPixels ? 3000 : 2000),
            "SCL",
            band(180, 4)));
  }

  private static byte[] band(int size, int value) {
    Tile pixels = Tiles.blank(SampleType.UINT16, size, size);
    Tiles.fill(pixels, 0, Tiles.size(pixels), value);
    return SmallGeoTiff.encode(
        pixels,
        new Grid(Fixtures.ULX, Fixtures.ULY, 3600.0 / size, 3600.0 / size, size, size),
        Fixtures.EPSG,
        0,
        true);
  }

  private Desk desk(FakeHub hub, String more) {
    Path area =
        Fixtures.geoJson(
            folder.resolve("area.geojson"), Fixtures.EPSG, Fixtures.box("", 10, 10, 2390, 1190));
    return Desk.with(
        folder,
        hub.config("a", 2),
        "run.out = \"%s\"\narea.path = \"%s\"\npatches.bands = [B01]\n%s"
            .formatted(folder, area, more));
  }

  private List<String> reflectances() {
    return Cli.lines(
        folder.resolve("archive"), "SELECT DISTINCT round(reflectance(B01)[0], 4) FROM pixels");
  }

  @ParameterizedTest
  @CsvSource({"odata,''", "dhus,''", "stac,''", "stac,true"})
  void fromAnAreaToAnExportWithTheOffsetAppliedOnce(String protocol, String flag) {
    boolean inPixels = !flag.equals("true");
    try (FakeHub hub =
        new FakeHub(
            protocol,
            List.of(product("L2A", "06", 30, inPixels), product("L2A", "07", 3, inPixels)))) {
      hub.offsetFlag = flag;
      Outcome outcome =
          desk(hub, "export.format = webdataset\nsplit.method = ring").run("run").ok();
      assertThat(outcome.count("Products fetched")).isEqualTo(1);
      assertThat(outcome.count("Patches kept")).isEqualTo(2);
      assertThat(Texts.tree(folder.resolve("export")).keySet())
          .anyMatch(name -> name.endsWith(".tar"));
      assertThat(Texts.read(folder.resolve("report.html"))).contains("20240715");
      assertThat(reflectances()).containsExactly("0.2");
    }
  }

  @Test
  void againItDoesOnlyWhatIsLeft() {
    try (FakeHub hub = new FakeHub("odata", List.of(product("L1C", "06", 3, true)))) {
      Desk desk =
          desk(hub, "products.level = L1C\ncorrect.method = dos1\nexport.format = bigearthnet-v1");
      assertThat(desk.run("run").ok().count("Products corrected by DOS1")).isEqualTo(1);
      Outcome again = desk.run("run").ok();
      assertThat(again.count("Products corrected earlier")).isEqualTo(1);
      assertThat(again.count("Patches kept")).isZero();
      assertThat(again.out()).contains("== export\nUp to date.", "== report\nUp to date.");

      hub.products.add(product("L1C", "10", 3, true));
      assertThat(desk.run("run").ok().count("Patches")).isEqualTo(4);
      assertThat(hub.server().calls("$value")).hasSize(2);
      assertThat(
              Cli.lines(
                  folder.resolve("archive"),
                  "SELECT level, source_l1c FROM products ORDER BY 2 LIMIT 1"))
          .containsExactly("DOS1 " + hub.products.get(0).name());
      assertThat(Texts.read(folder.resolve("report.html"))).contains("(DOS1), not by Sen2Cor");
    }
  }

  @Test
  void doubtfulOffsetIsWarnedOfAndADamagedBandFetchedAgain() {
    try (FakeHub hub = new FakeHub("stac", List.of(product("L2A", "06", 3, true)))) {
      hub.offsetFlag = "false";
      hub.sender =
          (number, file, call, exchange) -> {
            byte[] sent = file.clone();
            sent[sent.length - 2] ^= (byte) (number == 1 ? 1 : 0);
            Server.reply(exchange, 200, sent);
          };
      Desk desk = desk(hub, "");
      assertThat(desk.searchAndGet().ok().err())
          .contains("B01.tif arrived corrupt", "warning", "offset");
      assertThat(hub.server().calls("sig=signed")).hasSize(3);
      assertThat(
              Cli.run(
                      "patches",
                      "--input",
                      folder.resolve("products.json"),
                      "--out",
                      folder.resolve("archive"))
                  .ok()
                  .count("Patches kept"))
          .isEqualTo(9);
      assertThat(reflectances()).containsExactly("0.2");
    }
  }
}
