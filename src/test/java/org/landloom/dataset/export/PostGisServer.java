package org.landloom.dataset.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.landloom.testing.Ports;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** A throw-away PostgreSQL from Debian's packages, on loopback. */
final class PostGisServer implements AutoCloseable {
  static final String PASSWORD = "p@ss word";

  private static final Path BIN = Path.of("/usr/lib/postgresql/15/bin");

  private final Path folder;
  private final List<String> asOwner;
  private final int port = Ports.free();

  PostGisServer() throws IOException {
    Shared.require(
        Files.exists(Path.of("/usr/share/postgresql/15/extension/postgis.control")),
        "needs the Debian package postgresql-15-postgis-3");
    folder = Files.createTempDirectory("landloom-postgis");
    Texts.write(folder.resolve("password"), PASSWORD);
    // PostgreSQL refuses to run as root.
    asOwner =
        System.getProperty("user.name").equals("root")
            ? List.of("runuser", "-u", "postgres", "--")
            : List.of();
    if (!asOwner.isEmpty()) {
      Program.run("chown", "-R", "postgres", folder).ok();
    }
    server(
        "initdb",
        "-U",
        "tester",
        "-A",
        "scram-sha-256",
        "--pwfile",
        folder.resolve("password"),
        "-E",
        "UTF8",
        "--no-sync");
    server(
        "pg_ctl",
        "-w",
        "-l",
        folder.resolve("log"),
        "-o",
        "-h 127.0.0.1 -k " + folder + " -p " + port + " -c fsync=off",
        "start");
  }

  private void server(String program, Object... arguments) {
    Program.run(
            new ProcessBuilder(
                    Program.words(
                        asOwner,
                        BIN.resolve(program),
                        "-D",
                        folder.resolve("data"),
                        List.of(arguments)))
                .directory(folder.toFile()))
        .ok();
  }

  String url(String password) {
    return "postgresql://tester:" + password + "@127.0.0.1:" + port + "/postgres";
  }

  String query(String sql) {
    ProcessBuilder psql =
        new ProcessBuilder(
            Program.words(
                BIN.resolve("psql"),
                "-h",
                "127.0.0.1",
                "-p",
                port,
                "-U",
                "tester",
                "-AtX",
                "-c",
                sql,
                "postgres"));
    psql.environment().putAll(Map.of("PGPASSWORD", PASSWORD, "PGCLIENTENCODING", "UTF8"));
    return Program.run(psql).ok().out().strip();
  }

  @Override
  public void close() {
    server("pg_ctl", "-m", "immediate", "stop");
    FileUtils.deleteQuietly(folder.toFile());
  }
}
