package org.landloom.acquire.hub;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Causes;
import org.landloom.run.Pause;

/**
 * The requests to one mirror. Redirects are followed by hand, so that the login goes to each host
 * that the mirror's settings name and to no other. Messages show no query, which may be a
 * signature.
 */
final class Http {
  private static final int MAX_REDIRECTS = 8;
  private static final int ATTEMPTS = 5;

  private final Mirror mirror;
  private final Login login;

  Http(Mirror mirror) {
    this.mirror = mirror;
    this.login = new Login(mirror, this);
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** Reads an address that a server or a product list gave. */
  static URI address(String text) {
    return Mirror.parse(text)
        .orElseThrow(
            () ->
                new HubException(
                    HubException.Kind.REFUSED,
                    "'"
                        + StringUtils.abbreviate(text.replaceAll("(?s)\\?.*", ""), 100)
                        + "' is not an http or https address"));
  }

  /** Gets JSON, or posts some if there is a body. A busy or failing server is asked again. */
  JsonNode json(URI uri, @Nullable JsonNode body, boolean withLogin) {
    for (int attempt = 1; ; attempt++) {
      try {
        return jsonOnce(uri, body, withLogin);
      } catch (HubException e) {
        if (attempt == ATTEMPTS
            || (e.kind() != HubException.Kind.BUSY && e.kind() != HubException.Kind.BROKEN)) {
          throw e;
        }
        Pause.of(
            Collections.max(
                List.of(e.retryAfter(), mirror.pause().multipliedBy(1L << (attempt - 1)))));
      }
    }
  }

  JsonNode jsonOnce(URI uri, @Nullable JsonNode body, boolean withLogin) {
    Map<String, String> headers =
        body == null
            ? Map.of("Accept", "application/json, */*")
            : Map.of("Accept", "application/json, */*", "Content-Type", "application/json");
    try (Reply reply = send(uri, body == null ? null : body.toString(), headers, withLogin)) {
      return reply.json();
    }
  }

  /** Asks for a file from a position on. The reply may be the whole file all the same, or 416. */
  Reply file(URI uri, long from) {
    return send(
        uri,
        null,
        from == 0
            ? Map.of("Accept", "*/*")
            : Map.of("Accept", "*/*", "Range", "bytes=" + from + "-"),
        true);
  }

  /** Asks for a quicklook, which some hubs give without the account that downloads need. */
  Reply picture(URI uri) {
    return send(uri, null, Map.of("Accept", "*/*"), !mirror.lacksAccount());
  }

  private Reply send(
      URI first, @Nullable String firstBody, Map<String, String> headers, boolean withLogin) {
    URI uri = first;
    String body = firstBody;
    int renewals = 0;
    for (int redirects = 0; redirects <= MAX_REDIRECTS; ) {
      Map<String, String> all = new HashMap<>(headers);
      String authorization = withLogin && mirror.trusts(uri) ? login.authorization() : null;
      if (authorization != null) {
        all.put("Authorization", authorization);
      }
      Reply reply = once(uri, body, all);
      int status = reply.status();
      if (status / 100 == 2 || (status == 416 && headers.containsKey("Range"))) {
        return reply;
      }
      try (reply) {
        if (status / 100 == 3 && !reply.header("Location").isEmpty()) {
          uri = resolve(uri, reply.header("Location"));
          body = status == 303 ? null : body;
          redirects++;
        } else if (status != 401) {
          throw reply.failure(login::hide);
        } else if (authorization == null || renewals++ == 2 || !login.discard(authorization)) {
          throw unauthorised(uri, authorization != null);
        }
      }
    }
    throw new HubException(HubException.Kind.REFUSED, shown(first) + " redirects without end");
  }

  /** Reads a link, which may be relative to the address that gave it. */
  static URI resolve(URI base, String link) {
    try {
      return address(new URL(base.toURL(), link).toString());
    } catch (MalformedURLException e) {
      return address(link);
    }
  }

  private HubException unauthorised(URI uri, boolean sent) {
    if (!mirror.trusts(uri)) {
      return new HubException(
          HubException.Kind.REFUSED,
          "%s wants a login, but is not a host of the mirror %s. If it is the hub's own, add it to mirrors.%s.trusted-hosts."
              .formatted(shown(uri), mirror.name(), mirror.name()));
    }
    return new HubException(
        HubException.Kind.LOGIN,
        shown(uri) + (sent ? " refused the login. " : " needs a login. ") + mirror.accountAdvice());
  }

  /** Sends one request, and follows no redirect. */
  Reply once(URI uri, @Nullable String body, Map<String, String> headers) {
    try {
      HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
      connection.setInstanceFollowRedirects(false);
      connection.setConnectTimeout((int) mirror.timeout().toMillis());
      connection.setReadTimeout((int) mirror.timeout().toMillis());
      connection.setRequestProperty("User-Agent", "landloom");
      headers.forEach(connection::setRequestProperty);
      if (body != null) {
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
          out.write(body.getBytes(UTF_8));
        }
      }
      return new Reply(connection, connection.getResponseCode(), shown(uri));
    } catch (IOException | IllegalArgumentException e) {
      String reason = e instanceof UnknownHostException ? "unknown host" : Causes.reason(e);
      throw new HubException(
          HubException.Kind.BROKEN,
          "cannot reach " + shown(uri) + ": " + login.hide(reason).replaceAll("\\?\\S*", ""));
    }
  }

  private static String shown(URI uri) {
    return uri.getScheme() + "://" + uri.getAuthority() + uri.getPath();
  }
}
