package org.landloom.acquire.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.testing.Desk;
import org.landloom.testing.FakeHub;
import org.landloom.testing.HubProduct;
import org.landloom.testing.Outcome;
import org.landloom.testing.Server;
import org.landloom.testing.Texts;

class DownloadTest {
  private static final HubProduct ONE = HubProduct.noise(1, 300_000);
  @TempDir Path folder;

  private static byte[] withErrorText(byte[] file) {
    byte[] spoilt = file.clone();
    byte[] text = "<html>502 Bad Gateway</html>".getBytes(UTF_8);
    System.arraycopy(text, 0, spoilt, file.length / 2, text.length);
    return spoilt;
  }

  @Test
  void twentyProductsFromThreeBadMirrors() {
    List<HubProduct> products =
        IntStream.rangeClosed(1, 20).mapToObj(day -> HubProduct.noise(day, 200_000)).toList();
    try (FakeHub dying = new FakeHub("odata", products);
        FakeHub corrupting = new FakeHub("dhus", products);
        FakeHub strict = new FakeHub("odata", products)) {
      AtomicInteger mostInAll = new AtomicInteger();
      Runnable look =
          () ->
              mostInAll.accumulateAndGet(
                  dying.open() + corrupting.open() + strict.open() + 1, Math::max);
      dying.sender =
          (number, file, call, exchange) -> {
            look.run();
            dying.dead = number > 3;
            FakeHub.send(file, call, exchange, number > 3 ? 50_000 : file.length);
          };
      corrupting.sender =
          (number, file, call, exchange) -> {
            look.run();
            Server.reply(exchange, 200, withErrorText(file));
          };
      strict.limit = 2;
      strict.usesPerToken = 4;
      Desk desk =
          Desk.with(
              folder,
              dying.config("a", 3),
              corrupting.config("b", 2),
              strict.config("c", 2),
              "download.connections = 6");

      Outcome outcome = desk.searchAndGet().ok();

      desk.assertHolds(products);
      assertThat(outcome.count("from a")).isEqualTo(3);
      assertThat(outcome.count("from c")).isEqualTo(17);
      assertThat(desk.listed().findValuesAsText("state")).hasSize(20).containsOnly("done");
      assertThat(dying.mostAtOnce).hasValueBetween(1, 3);
      assertThat(corrupting.mostAtOnce).hasValueBetween(1, 2);
      assertThat(strict.refusals).hasValue(0);
      assertThat(mostInAll).hasValueBetween(2, 6);
      assertThat(strict.server().calls("/token"))
          .hasSizeGreaterThan(4)
          .filteredOn(call -> call.body().contains("password"))
          .hasSize(1);
      assertThat(Texts.read(folder.resolve("products.json"))).doesNotContain("s3cret", "token-");
      assertThat(desk.run("get").ok().count("Products there already")).isEqualTo(20);
    }
  }

  @Test
  void limitSetTooHighIsLowered() {
    List<HubProduct> products =
        IntStream.rangeClosed(1, 12).mapToObj(day -> HubProduct.noise(day, 1000)).toList();
    try (FakeHub hub = new FakeHub("odata", products)) {
      hub.limit = 1;
      Desk desk = Desk.with(folder, hub.config("a", 6));
      desk.searchAndGet().ok();
      desk.assertHolds(products);
      assertThat(hub.refusals).hasValueLessThan(12);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void errorTextInAZipIsFetchedAgainFromTheStart(boolean checksums) {
    try (FakeHub hub = new FakeHub("odata", List.of(ONE))) {
      hub.checksums = checksums;
      hub.sender =
          (number, file, call, exchange) ->
              FakeHub.send(number == 1 ? withErrorText(file) : file, call, exchange, file.length);
      Desk desk = Desk.with(folder, hub.config("a", 1));
      assertThat(desk.searchAndGet().ok().err()).contains("arrived corrupt");
      desk.assertHolds(List.of(ONE));
      assertThat(hub.server().calls("$value"))
          .extracting(call -> call.header("Range"))
          .containsExactly("", "");
    }
  }

  @Test
  void errorPageUnderHttp200IsNeverKept() {
    try (FakeHub hub = new FakeHub("odata", List.of(ONE))) {
      hub.checksums = false;
      hub.sender =
          (number, file, call, exchange) -> Server.reply(exchange, 200, "<html>maintenance</html>");
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.searchAndGet().fails(3, "failed: " + ONE.name(), "corrupt");
      desk.assertHolds(List.of());
      assertThat(desk.listed().at("/0/state").asText()).isEqualTo("failed");
    }
  }

  @Test
  void brokenTransferGoesOnAsLongAsItGains() {
    try (FakeHub hub = new FakeHub("dhus", List.of(ONE))) {
      hub.sender = (number, file, call, exchange) -> FakeHub.send(file, call, exchange, 70_000);
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.searchAndGet().ok();
      desk.assertHolds(List.of(ONE));
      assertThat(hub.server().calls("$value"))
          .extracting(call -> call.header("Range"))
          .containsExactly("", "bytes=70000-", "bytes=140000-", "bytes=210000-", "bytes=280000-");
    }
  }

  @Test
  void serverThatIgnoresRangesAndFailsStartsOver() {
    try (FakeHub hub = new FakeHub("odata", List.of(ONE))) {
      hub.sender =
          (number, file, call, exchange) -> {
            switch (number) {
              case 1 -> FakeHub.send(file, call, exchange, 70_000);
              case 2 -> Server.reply(exchange, 503, "you sent " + call.header("Authorization"));
              default -> Server.reply(exchange, 200, file);
            }
          };
      Desk desk = Desk.with(folder, hub.config("a", 1));
      assertThat(desk.searchAndGet().ok().err()).contains("503 (you sent Bearer ***)");
      desk.assertHolds(List.of(ONE));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void tokenFollowsARedirectOnlyToAConfiguredHost(boolean configured) {
    try (FakeHub hub = new FakeHub("odata", List.of(ONE));
        Server other = new Server((call, exchange) -> Server.reply(exchange, 200, ONE.zip()))) {
      hub.sender =
          (number, file, call, exchange) -> {
            exchange.getResponseHeaders().set("Location", other.url() + "/file");
            Server.reply(exchange, 307, "");
          };
      Desk desk =
          Desk.with(
              folder,
              hub.config("a", 1),
              configured ? "mirrors.a.trusted-hosts = [\"" + other.url() + "\"]" : "");
      desk.searchAndGet().ok();
      desk.assertHolds(List.of(ONE));
      assertThat(other.calls("").get(0).header("Authorization"))
          .matches(configured ? "Bearer token-.*" : "");
    }
  }

  @Test
  void wrongPasswordIsTriedOnce() {
    try (FakeHub hub =
        new FakeHub("odata", List.of(ONE, HubProduct.noise(2, 10), HubProduct.noise(3, 10)))) {
      Desk.with(folder, hub.config("a", 2), "mirrors.a.password = wrong")
          .searchAndGet()
          .fails(3, "refused the login", "LANDLOOM_A_PASSWORD");
      assertThat(hub.server().calls("/token")).hasSize(1);
      Desk.with(folder, hub.config("a", 2), "mirrors.a.password = \"\"")
          .run("get")
          .fails(2, "needs an account");
    }
  }

  @ParameterizedTest
  @CsvSource({"odata,offline,0", "dhus,ordered,1"})
  void offlineProductIsReportedOrOrderedAndComesLater(String protocol, String state, int requests) {
    try (FakeHub hub = new FakeHub(protocol, List.of(ONE))) {
      hub.offline.add(ONE.name());
      Desk desk = Desk.with(folder, hub.config("a", 1));
      assertThat(desk.searchAndGet().fails(3, "offline").count("Products " + state)).isEqualTo(1);
      assertThat(hub.server().calls("$value")).hasSize(requests);
      hub.offline.clear();
      desk.run("get").ok();
      desk.assertHolds(List.of(ONE));
    }
  }

  @Test
  void namesThatPointOutsideTheirFolderAreRefused() {
    HubProduct badName = new HubProduct("../" + HubProduct.noise(2, 1).name(), 0, ONE.files());
    HubProduct badEntry =
        HubProduct.zip(
            ONE.name(),
            Map.of("a.SAFE/MTD_MSIL2A.xml", new byte[1], "a.SAFE/../../x", new byte[1]));
    try (FakeHub hub = new FakeHub("dhus", List.of(badName, badEntry))) {
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.searchAndGet()
          .fails(3, "points outside its folder", "not one that a file can safely have");
      assertThat(Texts.tree(folder).keySet()).containsExactly("my.conf", "products.json");
    }
  }

  @Test
  void productOnDiskIsNotFetchedEvenIfTheListMissedIt() {
    try (FakeHub hub = new FakeHub("odata", List.of(ONE))) {
      Desk desk = Desk.with(folder, hub.config("a", 1));
      Texts.write(desk.download(ONE), ONE.zip());
      assertThat(desk.searchAndGet().ok().count("Products there already")).isEqualTo(1);
      assertThat(hub.server().calls("$value")).isEmpty();
    }
  }

  @Test
  void runOfBrokenProductsDoesNotHoldUpTheRest() {
    List<HubProduct> products =
        IntStream.rangeClosed(1, 20).mapToObj(day -> HubProduct.noise(day, 1000)).toList();
    List<HubProduct> sound = products.subList(12, 20);
    try (FakeHub hub = new FakeHub("odata", products)) {
      hub.sender =
          (number, file, call, exchange) ->
              Server.reply(
                  exchange,
                  sound.stream().anyMatch(own -> Arrays.equals(own.zip(), file)) ? 200 : 500,
                  file);
      Desk desk = Desk.with(folder, hub.config("a", 1));
      assertThat(desk.searchAndGet().fails(3, "500").count("Products fetched")).isPositive();
      desk.run("get").fails(3, "500");
      desk.assertHolds(sound);
    }
  }

  @Test
  void cutOffZipOfAnotherToolIsNeitherDoneNorOverwritten() {
    try (FakeHub hub = new FakeHub("odata", List.of(ONE))) {
      Desk desk = Desk.with(folder, hub.config("a", 1));
      Texts.write(desk.download(ONE), Arrays.copyOf(ONE.zip(), 100));
      desk.searchAndGet().fails(3, "cut off or damaged. Remove it");
      assertThat(desk.download(ONE)).hasSize(100);
    }
  }

  @Test
  void zipOfAnotherProductIsNeverKept() {
    HubProduct other = HubProduct.noise(9, 1000);
    try (FakeHub hub =
        new FakeHub("odata", List.of(new HubProduct(ONE.name(), 0, other.files())))) {
      Desk desk = Desk.with(folder, hub.config("a", 1));
      desk.searchAndGet().fails(3, "it holds another product, " + other.name());
      assertThat(desk.download(ONE)).doesNotExist();
    }
  }
}
