package org.landloom.acquire.hub;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.landloom.run.Causes;
import org.landloom.storage.Json;

/** A server's answer, whose body is still to be read. */
public final class Reply implements AutoCloseable {
  private static final int MAX_JSON_BYTES = 128 << 20;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(15);

  private final HttpURLConnection connection;
  private final int status;
  private final String shown;
  private boolean ended;

  Reply(HttpURLConnection connection, int status, String shown) {
    this.connection = connection;
    this.status = status;
    this.shown = shown;
  }

  /** Returns the HTTP status. */
  public int status() {
    return status;
  }

  /** Returns a header, or an empty text. */
  public String header(String name) {
    return Objects.toString(connection.getHeaderField(name), "");
  }

  /** Returns the announced length of the body, or -1. */
  public long length() {
    return connection.getContentLengthLong();
  }

  /** Reads part of the body like a stream does, with -1 at its end. */
  public int read(byte[] buffer) {
    try {
      InputStream body = status >= 400 ? connection.getErrorStream() : connection.getInputStream();
      int count = body == null ? -1 : body.read(buffer);
      ended = count < 0;
      return count;
    } catch (IOException e) {
      throw broken("broke off: " + Causes.reason(e));
    }
  }

  /** Reads the body, as far as {@code limit} bytes or a little beyond. */
  public byte[] bytes(int limit) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    for (int count = 0; count >= 0 && all.size() <= limit; count = read(buffer)) {
      all.write(buffer, 0, count);
    }
    return all.toByteArray();
  }

  /** Reads the body as a JSON object. */
  JsonNode json() {
    try {
      JsonNode tree = Json.MAPPER.readTree(bytes(MAX_JSON_BYTES));
      if (tree != null && tree.isObject()) {
        return tree;
      }
    } catch (IOException e) {
      // Jackson's message would quote the body, which may hold a token.
    }
    throw broken("answered with something other than whole JSON");
  }

  /** Returns the failure of a connection or a server. */
  public HubException broken(String problem) {
    return new HubException(HubException.Kind.BROKEN, shown + " " + problem);
  }

  /** Returns the failure that the status stands for, with the start of the server's own words. */
  HubException failure(UnaryOperator<String> hideSecrets) {
    String cause = header("cause-message");
    String words = cause.isEmpty() ? new String(bytes(1 << 12), UTF_8) : cause;
    String plain =
        hideSecrets.apply(words).replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ").strip();
    HubException.Kind kind = HubException.Kind.REFUSED;
    if (status == 429
        || (status == 403 && cause.toLowerCase(Locale.ROOT).contains("concurrent flows"))) {
      kind = HubException.Kind.BUSY;
    } else if (status >= 500 || status == 408) {
      kind = HubException.Kind.BROKEN;
    }
    long now = System.currentTimeMillis();
    long millis =
        header("Retry-After").matches("\\d{1,9}")
            ? 1000 * Long.parseLong(header("Retry-After"))
            : connection.getHeaderFieldDate("Retry-After", now) - now;
    return new HubException(
        kind,
        shown
            + " answered "
            + status
            + (plain.isEmpty() ? "" : " (" + StringUtils.abbreviate(plain, 160) + ")"),
        Duration.ofMillis(Math.max(0, Math.min(millis, LONGEST_WAIT.toMillis()))));
  }

  @Override
  public void close() {
    if (!ended) {
      connection.disconnect();
    }
  }
}
