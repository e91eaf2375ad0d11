package org.landloom.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** An HTTP server on loopback, which remembers what it was asked. */
public final class Server implements AutoCloseable {
  /** A request, with its address and body decoded. */
  public record Call(String method, String target, String body, Map<String, List<String>> headers) {
    public String header(String name) {
      return headers.getOrDefault(name, List.of("")).get(0);
    }
  }

  /** Answers a request. Returning without an answer drops the connection. */
  public interface Answer {
    void to(Call call, HttpExchange exchange) throws IOException;
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Call> calls = Collections.synchronizedList(new ArrayList<>());

  public Server(Answer answer) {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          Call call =
              new Call(
                  exchange.getRequestMethod(),
                  URLDecoder.decode(exchange.getRequestURI().toString(), UTF_8),
                  URLDecoder.decode(
                      new String(exchange.getRequestBody().readAllBytes(), UTF_8), UTF_8),
                  exchange.getRequestHeaders());
          calls.add(call);
          answer.to(call, exchange);
          if (exchange.getResponseCode() < 0) {
            throw new IOException("dropped");
          }
          exchange.getResponseBody().close();
        });
    server.start();
  }

  public static void reply(HttpExchange exchange, int status, Object body) throws IOException {
    byte[] bytes = body instanceof byte[] given ? given : body.toString().getBytes(UTF_8);
    exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
    exchange.getResponseBody().write(bytes);
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Returns the requests so far whose address holds a text. */
  public List<Call> calls(String part) {
    return List.copyOf(calls).stream().filter(call -> call.target().contains(part)).toList();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
