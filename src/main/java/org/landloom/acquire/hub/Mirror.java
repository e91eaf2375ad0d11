package org.landloom.acquire.hub;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.Settings;

/**
 * One hub, as the settings describe it. See {@code mirrors.default} in {@code
 * conf/application.conf}.
 *
 * @param trusted the origins that may see its credentials
 */
public record Mirror(
    String name,
    String protocol,
    URI url,
    URI downloadUrl,
    @Nullable URI tokenUrl,
    String clientId,
    @Nullable URI signUrl,
    Set<String> trusted,
    @Nullable Account account,
    int connections,
    Duration timeout,
    Duration pause,
    Stac stac) {

  /** A user's login, which no message or file may show. */
  public record Account(String user, String password, @Nullable String totp) {
    @Override
    public String toString() {
      return "(hidden)";
    }
  }

  /** What differs between STAC services. */
  public record Stac(
      @Nullable String l1cCollection,
      @Nullable String l2aCollection,
      @Nullable String tileProperty) {}

  /** Returns every mirror that the settings know, by name. */
  public static List<Mirror> all(Settings settings, UnaryOperator<String> environment) {
    return settings.mirrors().stream().map(name -> read(settings, name, environment)).toList();
  }

  /** Returns the mirrors to use: those named, else those that the user set up, else the default. */
  public static List<Mirror> chosen(Settings settings, UnaryOperator<String> environment) {
    List<String> known = settings.mirrors();
    List<String> names = settings.words("hubs.use");
    if (!known.containsAll(names)) {
      throw settings.wrong("hubs.use", "among " + String.join(", ", known));
    } else if (names.isEmpty()) {
      names = known.stream().filter(name -> settings.isSet("mirrors." + name)).toList();
    }
    return (names.isEmpty() ? List.of("cdse") : names)
        .stream().distinct().map(name -> read(settings, name, environment)).toList();
  }

  private static Mirror read(Settings settings, String name, UnaryOperator<String> environment) {
    String key = "mirrors." + name + ".";
    URI url =
        address(settings, key + "url")
            .orElseThrow(() -> settings.wrong(key + "url", "the hub's address"));
    URI download = address(settings, key + "download-url").orElse(url);
    Set<String> trusted = new HashSet<>(List.of(origin(url), origin(download)));
    for (String host : settings.words(key + "trusted-hosts")) {
      trusted.add(
          origin(
              parse(host.contains("://") ? host : "https://" + host)
                  .orElseThrow(
                      () -> settings.wrong(key + "trusted-hosts", "a list of host names"))));
    }
    Function<String, @Nullable String> secret =
        word -> {
          String value = environment.apply(variable(name, word));
          return value == null || value.isEmpty() ? settings.optionalText(key + word) : value;
        };
    String user = secret.apply("user");
    String password = secret.apply("password");
    return new Mirror(
        name,
        settings.choice(key + "protocol", List.of("odata", "stac", "dhus")),
        url,
        download,
        address(settings, key + "token-url").orElse(null),
        Objects.toString(settings.optionalText(key + "client-id"), ""),
        address(settings, key + "sign-url").orElse(null),
        Set.copyOf(trusted),
        user == null || password == null ? null : new Account(user, password, secret.apply("totp")),
        settings.integer(key + "connections", 1, 64),
        settings.duration("hubs.timeout"),
        settings.duration("hubs.pause"),
        new Stac(
            settings.optionalText(key + "l1c-collection"),
            settings.optionalText(key + "l2a-collection"),
            settings.optionalText(key + "tile-property")));
  }

  private static String variable(String mirror, String word) {
    return ("LANDLOOM_" + mirror + "_" + word).toUpperCase(Locale.ROOT).replaceAll("\\W", "_");
  }

  private static Optional<URI> address(Settings settings, String key) {
    return Optional.ofNullable(settings.optionalText(key))
        .map(
            text ->
                parse(text.replaceAll("/+$", ""))
                    // The value is not shown, since it may hold a password.
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                key
                                    + " must be an http or https address, without a user or"
                                    + " password in it.")));
  }

  /** Reads an http or https address. */
  static Optional<URI> parse(String text) {
    try {
      return Optional.of(new URI(text.strip().replace(" ", "%20")))
          .filter(
              uri ->
                  uri.getHost() != null
                      && uri.getUserInfo() == null
                      && Objects.toString(uri.getScheme()).matches("https?"));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  private static String origin(URI uri) {
    int port = uri.getPort() >= 0 ? uri.getPort() : uri.getScheme().equals("https") ? 443 : 80;
    return uri.getScheme() + "://" + uri.getHost().toLowerCase(Locale.ROOT) + ":" + port;
  }

  boolean trusts(URI uri) {
    return trusted.contains(origin(uri));
  }

  /** Tells whether downloads need an account that was not given. */
  public boolean lacksAccount() {
    return account == null && tokenUrl != null;
  }

  /** Says how to give the account. */
  public String accountAdvice() {
    return "Set %s and %s, or user and password under mirrors.%s in the config."
        .formatted(variable(name, "user"), variable(name, "password"), name);
  }

  /** Returns a client. All threads should share one, and with it one login. */
  public Hub connect() {
    Http http = new Http(this);
    return switch (protocol) {
      case "odata" -> new ODataHub(this, http);
      case "stac" -> new StacHub(this, http);
      default -> new DhusHub(this, http);
    };
  }
}
