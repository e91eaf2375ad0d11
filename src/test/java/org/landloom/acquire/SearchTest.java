package org.landloom.acquire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.acquire.hub.Mirror;
import org.landloom.run.Settings;
import org.landloom.testing.Desk;
import org.landloom.testing.FakeHub;
import org.landloom.testing.Fixtures;
import org.landloom.testing.HubProduct;
import org.landloom.testing.Outcome;
import org.landloom.testing.Server;
import org.landloom.testing.Texts;

class SearchTest {
  @TempDir Path folder;

  private static List<HubProduct> hourly(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            hour ->
                new HubProduct(
                    HubProduct.name(
                        "L2A",
                        Instant.parse("2021-01-01T00:00:00Z").plusSeconds(3600L * hour),
                        "33UUU"),
                    hour % 100,
                    Map.of("zip", new byte[1000])))
        .toList();
  }

  @Test
  void pagingGoesPastTenThousand() {
    try (FakeHub hub = new FakeHub("odata", hourly(0, 11_200))) {
      assertThat(
              Desk.with(folder, hub.config("a", 1))
                  .run("search", "--tiles", "33UUU")
                  .ok()
                  .count("Products found"))
          .isEqualTo(11_200);
    }
  }

  @Test
  void mirrorsAreMergedByNameAndOneMayFail() {
    try (FakeHub odata = new FakeHub("odata", hourly(0, 150));
        FakeHub dhus = new FakeHub("dhus", hourly(100, 301));
        FakeHub stac = new FakeHub("stac", hourly(298, 303));
        FakeHub dead = new FakeHub("odata", List.of())) {
      dead.dead = true;
      Desk desk =
          Desk.with(
              folder,
              odata.config("a", 1),
              dhus.config("b", 1),
              stac.config("c", 1),
              dead.config("d", 1));
      Outcome outcome =
          desk.run("search", "--point", "13.4,52.5").fails(3, "failed: d: cannot reach");
      assertThat(outcome.count("Products found")).isEqualTo(303);
      assertThat(desk.listed().get(120).findValuesAsText("mirror")).containsExactly("a", "b");
      assertThat(
              desk.run("search", "--point", "13.4,52.5", "--mirror", "b")
                  .ok()
                  .count("New in the list"))
          .isZero();
      assertThat(desk.listed()).hasSize(303);
    }
  }

  @Test
  void mirrorsAreAskedAtTheSameTime() {
    CompletableFuture<Void> first = new CompletableFuture<>();
    CompletableFuture<Void> second = new CompletableFuture<>();
    try (Server server =
        new Server(
            (call, exchange) -> {
              (call.target().startsWith("/a") ? first : second).complete(null);
              CompletableFuture.allOf(first, second).orTimeout(1, TimeUnit.MINUTES).join();
              Server.reply(exchange, 200, "{\"value\":[]}");
            })) {
      Desk.with(
              folder,
              "mirrors { a.url = \"%1$s/a\", b.url = \"%1$s/b\" }\nmirrors.a.connections = 1"
                  .formatted(server.url()))
          .run("search", "--tiles", "33UUU")
          .ok();
    }
  }

  @Test
  void selectDescribeAndPreviewShareTheList() {
    try (FakeHub hub =
        new FakeHub(
            "odata",
            List.of(hourly(7, 8).get(0), hourly(3, 4).get(0), hourly(2411, 2412).get(0)))) {
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.run(
              "search",
              "--tiles",
              Texts.write(
                  folder.resolve("tiles.csv"), "My tiles\r\nno;Tile\r\n1;t33uuu\r\n\r\n2;1KAB\r\n"))
          .ok();
      assertThat(hub.server().calls("'01KAB'")).hasSize(1);
      assertThat(desk.run("select").ok().count("Products selected")).isEqualTo(2);
      assertThat(desk.run("describe").ok().out().replaceAll(" +", " "))
          .contains(
              "Products 2",
              "Tiles 1",
              "Total size 2.0 kB",
              "Mean size 1.0 kB",
              "Mean cloud 7.0 %",
              "33UUU 2",
              "winter 2020/2021 1 3.0 %",
              "spring 2021 1 11.0 %");
      assertThat(desk.run("preview", "--out", folder.resolve("looks")).ok().count("Quicklooks"))
          .isEqualTo(2);
      assertThat(Texts.tree(folder.resolve("looks")).keySet())
          .hasSize(2)
          .allMatch(name -> name.endsWith(".jpg"));
      assertThat(desk.run("select", "--all").ok().count("Products selected")).isEqualTo(3);
    }
  }

  @Test
  void wrongInputIsRefusedBeforeAnyRequest() {
    try (FakeHub hub = new FakeHub("odata", List.of())) {
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.run("search").fails(2, "--tiles, --area or --point");
      desk.run("search", "--tiles", "33UU").fails(2, "products.tiles", "33UU");
      desk.run("search", "--tiles", Texts.write(folder.resolve("t.csv"), "33UUU\n33UU\n"))
          .fails(2, "t.csv, line 2");
      desk.run("search", "--tiles", "33UUU", "--from", "03/04/2020").fails(2, "products.from");
      desk.run("search", "--point", "52.5,113.4").fails(2, "longitude,latitude");
      desk.run("search", "--tiles", "33UUU", "--set", "mirrors.a.pasword=x")
          .fails(2, "mirrors.a.pasword", "password");
      desk.run(
              "search",
              "--tiles",
              "33UUU",
              "--list",
              Texts.write(folder.resolve("mine.json"), "{}"))
          .fails(2, "not a product list");
      desk.run("get").fails(2, "landloom search");
      Desk.with(folder, "mirrors.a.password = s3cret$:@")
          .run("mirror", "list")
          .fails(2, "my.conf: 4", "quotes");
      Desk.with(folder, "mirrors.a.url = \"http://me:s3cret@127.0.0.1\"")
          .run("mirror", "list")
          .fails(2, "mirrors.a.url");
      assertThat(hub.server().calls("")).isEmpty();
    }
  }

  @Test
  void defaultIsCopernicusAndTheEnvironmentGivesItsAccount() {
    Mirror mirror =
        Mirror.chosen(
                Settings.defaults(),
                Map.of("LANDLOOM_CDSE_USER", "me", "LANDLOOM_CDSE_PASSWORD", "s3cret")::get)
            .get(0);
    assertThat(mirror.account().password()).isEqualTo("s3cret");
    assertThat(mirror.toString()).contains("name=cdse", "connections=4").doesNotContain("s3cret");
  }

  @Test
  void scoreIsTheWeightedShareOfTheBest() {
    Ranking ranking =
        Ranking.scored(
            List.of(
                new Ranking.Entry("a", 0, 10, 50, 1000, 0.5, null),
                new Ranking.Entry("b", 0, 40, 100, 500, 2, null)));
    assertThat(ranking.mirrors())
        .extracting(Ranking.Entry::score)
        .containsExactly(1.5 + 1 + 0.5 + 0.125, 0.375 + 0.5 + 1 + 0.5);
  }

  @Test
  void storedRankingDecidesWhoIsAskedFirst() {
    List<HubProduct> products =
        IntStream.range(1, 9).mapToObj(day -> HubProduct.noise(day, 1000)).toList();
    try (FakeHub poor = new FakeHub("odata", products.subList(0, 1));
        FakeHub rich = new FakeHub("dhus", products)) {
      Desk desk = Desk.with(folder, poor.config("a", 1), rich.config("b", 1));
      poor.sender = (number, file, call, exchange) -> Server.reply(exchange, 500, "");
      desk.run("mirror", "rank", "--tiles", "33UUU", "--to", "2024-12-31").fails(3, "failed: a");
      assertThat(desk.run("mirror", "list").ok().out())
          .containsPattern("(?s)\nb +yes +dhus +1 +set +[34]\\.\\d\\d.*\na +yes.*\ncdse +no");
      desk.run("search", "--tiles", "33UUU").ok();
      assertThat(desk.run("get", "--connections", 1).ok().count("from b")).isEqualTo(8);
      assertThat(poor.server().calls("$value")).hasSize(1);
    }
  }

  @Test
  void watchFetchesWhatIsPublishedLate() {
    List<HubProduct> products = List.of(HubProduct.noise(20, 100), HubProduct.noise(2, 100));
    try (FakeHub hub = new FakeHub("odata", products.subList(0, 1))) {
      hub.sender =
          (number, file, call, exchange) -> {
            hub.products.add(products.get(1));
            Server.reply(exchange, 200, file);
          };
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.run(
              "watch",
              "--tiles",
              "33UUU",
              "--from",
              "2024-06-01",
              "--interval",
              "1ms",
              "--rounds",
              3)
          .ok();
      desk.assertHolds(products);
      assertThat(hub.server().calls("$value")).hasSize(2);
    }
  }

  @Test
  void productMustTouchBothPointAndArea() {
    try (FakeHub hub = new FakeHub("odata", List.of(HubProduct.noise(1, 10)))) {
      Desk desk = Desk.with(folder, hub.config("a", 1));
      for (int lon : new int[] {0, 13}) {
        Path area =
            Fixtures.geoJson(
                folder.resolve("area.geojson"),
                0,
                Fixtures.feature("", Fixtures.wkt("POINT (" + lon + ".9 52.1)")));
        desk.run("search", "--area", area, "--point", "13.4,52.5").ok();
        assertThat(desk.listed()).hasSize(lon == 13 ? 1 : 0);
      }
    }
  }

  @Test
  void slipsAreNamed() {
    try (FakeHub hub = new FakeHub("stac", List.of())) {
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.run("search", "--tiles", Texts.write(folder.resolve("t.txt"), "33UUU,33UV,32TNM"))
          .fails(2, "line 1: '33UV' is no MGRS tile");
      assertThat(desk.run("search", "--tiles", "33UUU", "--level", "L1C").ok().err())
          .contains("a offers no L1C");
      Texts.write(
          folder.resolve("products.json"),
          "{\"format_version\": 1,\n\"products\": [{\"state\": \"FOUND\"}]}");
      desk.run("describe").fails(2, "in line 2: state cannot be 'FOUND'");
      Texts.write(folder.resolve("products.json"), "{\"format_version\": NaN}");
      desk.run("describe").fails(2, "in line 1: Non-standard token 'NaN'. Correct it");
    }
  }
}
