package org.landloom.dataset.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.postgresql.Driver;

/**
 * A PostgreSQL server, from a JDBC URL or a {@code postgresql://} one. The password may also come
 * from {@code PGPASSWORD}, and is never shown.
 */
final class Database implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern ADDRESS =
      Pattern.compile("(?:jdbc:)?postgres(?:ql)?://(?:([^:@/]*)(?::([^@]*))?@)?([^?@]*)(\\?.*)?");

  /** Work in one transaction. */
  interface Work {
    void on(Connection connection) throws SQLException;
  }

  private final String place;
  private final String options;
  private final Properties login = new Properties();

  Database(String url) {
    Matcher address = ADDRESS.matcher(url);
    if (!address.matches()) {
      throw new BadInputException(
          "For postgis, --out is a URL like postgresql://user@host:5432/database.");
    }
    this.place = "postgresql://" + address.group(3);
    this.options = Objects.toString(address.group(4), "");
    Optional.ofNullable(System.getenv("PGUSER")).ifPresent(user -> login.setProperty("user", user));
    Optional.ofNullable(System.getenv("PGPASSWORD"))
        .ifPresent(password -> login.setProperty("password", password));
    Optional.ofNullable(address.group(1))
        .ifPresent(user -> login.setProperty("user", decoded(user)));
    Optional.ofNullable(address.group(2))
        .ifPresent(password -> login.setProperty("password", decoded(password)));
  }

  private static String decoded(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  void transaction(Work work) {
    try (Connection connection = new Driver().connect("jdbc:" + place + options, login)) {
      connection.setAutoCommit(false);
      work.on(connection);
      connection.commit();
    } catch (SQLException e) {
      // Without the cause, whose text may repeat the URL.
      String reason =
          Objects.toString(
              (e.getNextException() == null ? e : e.getNextException()).getMessage(), "");
      String shown = options.isEmpty() ? reason : reason.replace(options, "");
      throw new LandloomException(
          "cannot write to " + place + ": " + shown.lines().findFirst().orElse(""));
    }
  }
}
