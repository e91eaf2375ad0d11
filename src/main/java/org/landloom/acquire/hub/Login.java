package org.landloom.acquire.hub;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.time.Instant;
import java.util.Base64;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A mirror's Authorization header: an OAuth token where it has a token address, else Basic. Hubs
 * cap the number of logins, so all threads share one token, which is refreshed under a lock.
 */
final class Login {
  private final Mirror mirror;
  private final Http http;
  private final Set<String> secrets = ConcurrentHashMap.newKeySet();
  private @Nullable String header;
  private @Nullable String refreshToken;
  private @Nullable HubException refusal;
  private Instant renewAt = Instant.MAX;

  Login(Mirror mirror, Http http) {
    this.mirror = mirror;
    this.http = http;
  }

  /** Returns the header's value, or null for a mirror that is used without an account. */
  synchronized @Nullable String authorization() {
    Mirror.Account account = mirror.account();
    URI tokenUrl = mirror.tokenUrl();
    if (refusal != null) {
      // Repeating a wrong password would lock the account.
      throw refusal;
    } else if (mirror.lacksAccount()) {
      throw new HubException(
          HubException.Kind.LOGIN,
          mirror.name() + " needs an account for downloads. " + mirror.accountAdvice());
    } else if (account == null) {
      return null;
    }
    Collections.addAll(secrets, account.password(), Http.encode(account.password()));
    if (tokenUrl == null) {
      return "Basic "
          + remember(
              Base64.getEncoder()
                  .encodeToString((account.user() + ":" + account.password()).getBytes(UTF_8)));
    } else if (header == null || Instant.now().isAfter(renewAt)) {
      renew(tokenUrl, account);
    }
    return header;
  }

  private void renew(URI tokenUrl, Mirror.Account account) {
    if (refreshToken != null
        && request(tokenUrl, "refresh_token&refresh_token=" + Http.encode(refreshToken))) {
      return;
    }
    String totp = account.totp() == null ? "" : "&totp=" + Http.encode(account.totp());
    if (!request(
        tokenUrl,
        "password&username="
            + Http.encode(account.user())
            + "&password="
            + Http.encode(account.password())
            + totp)) {
      refusal =
          new HubException(
              HubException.Kind.LOGIN,
              mirror.name() + " refused the login. " + mirror.accountAdvice());
      throw refusal;
    }
  }

  /** Returns false if the grant was refused. */
  private boolean request(URI tokenUrl, String grant) {
    Instant asked = Instant.now();
    try (Reply reply =
        http.once(
            tokenUrl,
            "client_id=" + Http.encode(mirror.clientId()) + "&grant_type=" + grant,
            Map.of(
                "Content-Type",
                "application/x-www-form-urlencoded",
                "Accept",
                "application/json"))) {
      if (reply.status() == 400 || reply.status() == 401) {
        return false;
      } else if (reply.status() != 200) {
        throw reply.failure(this::hide);
      }
      JsonNode tokens = reply.json();
      if (!tokens.path("access_token").asText().matches("[!-~]+")) {
        throw reply.broken("gave no token");
      }
      header = "Bearer " + remember(tokens.get("access_token").asText());
      refreshToken =
          tokens.hasNonNull("refresh_token")
              ? remember(tokens.get("refresh_token").asText())
              : null;
      renewAt = asked.plusMillis(tokens.path("expires_in").asInt(600) * 800L);
      return true;
    }
  }

  private String remember(String secret) {
    secrets.add(secret);
    return secret;
  }

  /** Forgets a header that a server refused, and tells whether another can be had. */
  synchronized boolean discard(String refused) {
    if (refused.equals(header)) {
      header = null;
    }
    return mirror.tokenUrl() != null;
  }

  /** Removes the secrets from a server's words, which may repeat the request. */
  String hide(String text) {
    String hidden = text;
    for (String secret : secrets) {
      hidden = secret.isEmpty() ? hidden : hidden.replace(secret, "***");
    }
    return hidden.replaceAll("sig=[^&\\s<]*", "sig=***");
  }
}
