package org.landloom.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.page.Pictures;
import org.landloom.run.Pause;
import org.landloom.storage.Json;

/** A hub of any protocol that behaves as the real ones are described, and misbehaves on request. */
public final class FakeHub implements AutoCloseable {
  public static final String PASSWORD = "s3cret&pass";

  /** Sends a file, or does something worse. The number counts the hub's downloads from 1. */
  public interface Sender {
    void send(int number, byte[] file, Server.Call call, HttpExchange exchange) throws IOException;
  }

  public final List<HubProduct> products = new CopyOnWriteArrayList<>();
  public final Set<String> offline = ConcurrentHashMap.newKeySet();
  public final AtomicInteger mostAtOnce = new AtomicInteger();
  public final AtomicInteger refusals = new AtomicInteger();
  public volatile Sender sender =
      (number, file, call, exchange) -> send(file, call, exchange, file.length);
  public volatile boolean checksums = true;
  public volatile boolean dead;
  public volatile int limit = 100;
  public volatile int usesPerToken = 1000;
  public volatile String offsetFlag = "";

  private final String protocol;
  private final Server server = new Server(this::answer);
  private final Map<String, AtomicInteger> tokens = new ConcurrentHashMap<>();
  private final AtomicInteger open = new AtomicInteger();
  private final AtomicInteger downloads = new AtomicInteger();

  public FakeHub(String protocol, List<HubProduct> products) {
    this.protocol = protocol;
    this.products.addAll(products);
  }

  public Server server() {
    return server;
  }

  /** Returns the settings of a mirror on this hub. */
  public String config(String name, int connections) {
    String own =
        switch (protocol) {
          case "odata" ->
              "token-url = \"%s/token\", client-id = test, user = me, password = \""
                  + PASSWORD
                  + "\"";
          case "dhus" -> "user = me, password = \"" + PASSWORD + "\"";
          default -> "sign-url = \"%s/sign\"";
        };
    return "hubs.pause = 2ms\nmirrors.%s { protocol = %s, url = \"%s\", connections = %s, %s }\n"
        .formatted(name, protocol, server.url(), connections, own.formatted(server.url()));
  }

  /** Sends a file from where the request says, and breaks off after so many bytes. */
  public static void send(byte[] file, Server.Call call, HttpExchange exchange, int most)
      throws IOException {
    int from = NumberUtils.toInt(call.header("Range").replaceAll("\\D", ""));
    if (from > 0) {
      exchange
          .getResponseHeaders()
          .set("Content-Range", "bytes %s-%s/%s".formatted(from, file.length - 1, file.length));
    }
    exchange.sendResponseHeaders(from > 0 ? 206 : 200, file.length - from);
    exchange.getResponseBody().write(file, from, Math.min(most, file.length - from));
    exchange.getResponseBody().flush();
  }

  private void answer(Server.Call call, HttpExchange exchange) throws IOException {
    String target = call.target();
    if (dead) {
      return;
    } else if (target.equals("/token")) {
      boolean known =
          call.body().endsWith("password=" + PASSWORD)
              || call.body().endsWith("refresh_token=refresh-me");
      String token = "token-" + UUID.randomUUID();
      tokens.put("Bearer " + token, new AtomicInteger(usesPerToken));
      Server.reply(
          exchange,
          known ? 200 : 401,
          "{\"access_token\":\""
              + token
              + "\",\"refresh_token\":\"refresh-me\",\"expires_in\":600}");
    } else if (target.startsWith("/sign?href=")) {
      Server.reply(exchange, 200, Json.line(Map.of("href", target.substring(11) + "?sig=signed")));
    } else if (!isAllowed(call)) {
      Server.reply(exchange, 401, "no");
    } else if (target.startsWith("/look")) {
      Server.reply(exchange, 200, Pictures.jpeg(8, 8, (column, row) -> 0));
    } else if (target.startsWith("/search") || target.startsWith("/Products?")) {
      Server.reply(exchange, 200, new HubReplies(this, call).search(protocol));
    } else {
      HubProduct product =
          products.stream().filter(own -> target.contains(own.id())).findFirst().orElse(null);
      if (product == null) {
        Server.reply(exchange, 404, "gone");
      } else if (!target.endsWith("$value") && !target.contains(".tif")) {
        ObjectNode entry = new HubReplies(this, call).entry(product, protocol);
        Server.reply(
            exchange, 200, protocol.equals("dhus") ? Json.line(Map.of("d", entry)) : entry);
      } else if (offline.contains(product.name())) {
        Server.reply(exchange, 202, "");
      } else {
        download(
            product
                .files()
                .get(target.contains(".tif") ? target.replaceAll(".*/|\\.tif.*", "") : "zip"),
            call,
            exchange);
      }
    }
  }

  private boolean isAllowed(Server.Call call) {
    String given = call.header("Authorization");
    return switch (protocol) {
      case "odata" ->
          !call.target().endsWith("$value")
              || tokens.getOrDefault(given, new AtomicInteger()).getAndDecrement() > 0;
      case "dhus" ->
          given.equals(
              "Basic " + Base64.getEncoder().encodeToString(("me:" + PASSWORD).getBytes(UTF_8)));
      default -> !call.target().contains(".tif") || call.target().endsWith("?sig=signed");
    };
  }

  /**
   * A download counts while the client waits for it; its last byte would race with the next
   * request.
   */
  private void download(byte[] file, Server.Call call, HttpExchange exchange) throws IOException {
    int now = open.incrementAndGet();
    mostAtOnce.accumulateAndGet(now, Math::max);
    Pause.of(Duration.ofMillis(now > limit ? 0 : 25));
    open.decrementAndGet();
    if (now > limit) {
      refusals.incrementAndGet();
      Server.reply(exchange, 429, "{\"code\":\"DAT-ZIP-100\"}");
    } else {
      sender.send(downloads.incrementAndGet(), file, call, exchange);
    }
  }

  /** Returns how many downloads are being waited for. */
  public int open() {
    return open.get();
  }

  @Override
  public void close() {
    server.close();
  }
}
