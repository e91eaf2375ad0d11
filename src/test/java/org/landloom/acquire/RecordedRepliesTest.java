package org.landloom.acquire;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Desk;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Server;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** Real replies, with their links turned to the server that replays them. */
class RecordedRepliesTest {
  @TempDir Path folder;
  private Server server;

  private Desk replay(String protocol, String... replies) {
    Deque<String> left = new ArrayDeque<>();
    Stream.of(replies)
        .forEach(
            name ->
                left.add(
                    name.startsWith("{")
                        ? name
                        : Texts.read(Shared.file("facts/replies/" + name + ".json"))));
    server =
        new Server(
            (call, exchange) ->
                Server.reply(
                    exchange,
                    200,
                    (left.size() > 1 ? left.poll() : left.peek())
                        .replaceAll("https?://[\\w.-]+", server.url())));
    return Desk.with(
        folder,
        "mirrors.it { protocol = %s, url = \"%s\", l1c-collection = l1c }"
            .formatted(protocol, server.url()));
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
    }
  }

  @Test
  void copernicusProductAndTheQueryForIt() {
    Desk desk = replay("odata", "cdse-odata-s2-l1c", "{\"value\":[]}");
    desk.run(
            "search",
            "--tiles",
            "T54PXA",
            "--level",
            "l1c",
            "--from",
            "2020-08-08",
            "--to",
            "8.8.2020",
            "--max-cloud",
            96)
        .ok();
    JsonNode entry = desk.listed().get(0);
    assertThat(entry.at("/product/name").asText())
        .isEqualTo("S2A_MSIL1C_20200808T010311_N0500_R045_T54PXA_20230413T212505");
    assertThat(entry.at("/product/sensing_time").asText()).isEqualTo("2020-08-08T01:03:11.024Z");
    assertThat(entry.at("/product/cloud_cover").asDouble()).isEqualTo(95.136736479015);
    assertThat(entry.at("/product/footprint").asText())
        .startsWith("POLYGON ((142.352793016856 13.4758743606673");
    assertThat(entry.get("bytes").asLong()).isEqualTo(224_105_657);
    assertThat(entry.at("/offers/0/parts/0/checksum").asText())
        .isEqualTo("MD5:923ac4992d90b57d41e7ace4d9d90757");
    assertThat(server.calls("").get(0).target())
        .contains(
            "Collection/Name eq 'SENTINEL-2'",
            "StringAttribute/Value eq 'S2MSI1C')",
            "att/Name eq 'tileId' and att/OData.CSC.StringAttribute/Value eq '54PXA'",
            "DoubleAttribute/Value le 96.0)",
            "ContentDate/Start ge 2020-08-08T00:00:00.000Z and ContentDate/Start lt"
                + " 2020-08-09T00:00:00.000Z",
            "$orderby=ContentDate/Start asc",
            "$expand=Attributes");
    assertThat(server.calls("").get(1).target()).contains("/odata/v1/Products?$filter=", "$skip=");
  }

  @Test
  void emptyChecksumListAndNullFootprint() {
    Desk desk = replay("odata", "cdse-odata-nextlink", "odata-empty-checksum", "{\"value\":[]}");
    assertThat(
            desk.run("search", "--point", "-104,28.5", "--level", "any")
                .ok()
                .count("Products found"))
        .isEqualTo(1);
    assertThat(desk.listed().at("/0/offers/0/parts/0").toString()).isEqualTo("{}");
    assertThat(server.calls("").get(0).target())
        .contains("Intersects(area=geography'SRID=4326;POINT(-104 28.5)')");
  }

  @Test
  void dhusEntriesWithCollapsedGroups() {
    Desk desk = replay("dhus", "dhus-opensearch-s2");
    desk.run("search", "--tiles", "20MPS,20MRV", "--level", "any", "--max-cloud", 10).ok();
    assertThat(desk.listed().findValuesAsText("tile")).containsExactly("20MRV", "20MRV", "20MPS");
    assertThat(desk.listed().at("/2/product/cloud_cover").asDouble()).isEqualTo(3.6476);
    assertThat(desk.listed().at("/2/bytes").asLong()).isEqualTo(Math.round(110.44 * 1024 * 1024));
    assertThat(server.calls("").get(0).target())
        .contains(
            "(filename:*_T20MPS_* OR filename:*_T20MRV_*)",
            "cloudcoverpercentage:[\"0\" TO \"10\"]");
  }

  @Test
  void singleDhusHitThatIsOffline() {
    Path world =
        Fixtures.geoJson(
            folder.resolve("world.geojson"),
            0,
            Fixtures.feature(
                "", Fixtures.wkt("POLYGON((-180 -80,180 -80,180 80,-180 80,-180 -80))")));
    assertThat(
            replay("dhus", "dhus-opensearch-single-entry")
                .run("search", "--area", world, "--level", "any")
                .ok()
                .count("Products found"))
        .isEqualTo(1);
    server.close();
    replay("dhus", "dhus-odata-offline")
        .run("get", "--set", "download.order=false")
        .fails(3, "it is offline");
    assertThat(server.calls("$value")).isEmpty();
  }

  @Test
  void errorUnderHttp200() {
    replay("dhus", "dhus-opensearch-bad-query")
        .run("search", "--tiles", "33UUU")
        .fails(1, "undefined field xxx");
    assertThat(folder.resolve("products.json")).doesNotExist();
  }

  @Test
  void earthSearchItemHasEsasNameAndItsOffsetTakenOff() {
    Desk desk = replay("stac", "earthsearch-l2a-page1", "earthsearch-last-page");
    desk.run("search", "--tiles", "13TDE").ok();
    JsonNode entry = desk.listed().get(0);
    assertThat(entry.at("/product/name").asText())
        .isEqualTo("S2A_MSIL2A_20231008T175231_N0509_R141_T13TDE_20231008T233154");
    assertThat(entry.findValuesAsText("band"))
        .containsExactly(
            "B01", "B02", "B03", "B04", "B05", "B06", "B07", "B08", "B8A", "B09", "B11", "B12",
            "SCL");
    assertThat(entry.findValuesAsText("offset")).containsOnly("0.0");
    assertThat(server.calls("").get(0).body())
        .contains("\"mgrs:utm_zone\":{\"eq\":13}", "\"mgrs:grid_square\":{\"eq\":\"DE\"}");
    assertThat(server.calls("").get(1).body())
        .contains("\"next\":\"2023-10-08T17:37:26.656958Z,LC08");
  }

  @Test
  void itemOnlyOnS3IsReportedAndItsLinkIsFollowedByGet() {
    Desk desk = replay("stac", "earthsearch-l1c", "earthsearch-last-page");
    desk.run("search", "--tiles", "27VWK", "--level", "L1C").ok();
    assertThat(server.calls("/items").get(0).method()).isEqualTo("GET");
    desk.run("get").fails(3, "S3 account");
  }
}
