package org.landloom.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.landloom.cli.command.Console;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.TestSpark;
import picocli.CommandLine.Model.CommandSpec;

/** Runs commands in the test's JVM. */
public final class Cli {
  private Cli() {}

  public static Outcome run(Object... arguments) {
    return runWithInput("", arguments);
  }

  public static Outcome runWithInput(String input, Object... arguments) {
    TestSpark.session();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            false);
    int code = Main.run(console, Program.words(arguments).toArray(String[]::new));
    return new Outcome(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the tree of commands, with their flags. */
  public static CommandSpec commands() {
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    return Main.commandLine(new Console(InputStream.nullInputStream(), nowhere, nowhere, false))
        .getCommandSpec();
  }

  /** Returns the rows of a query on an archive. */
  public static List<JsonNode> query(Object archive, String query) {
    return run("sql", "--archive", archive, "--format", "jsonl", query).ok().rows();
  }

  /** Returns the rows of a query as lines, with their cells joined by spaces. */
  public static List<String> lines(Object archive, String query) {
    return query(archive, query).stream()
        .map(
            row ->
                StreamSupport.stream(row.spliterator(), false)
                    .map(
                        cell ->
                            cell.isContainerNode()
                                ? cell.toString().replace("\"", "")
                                : cell.asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }
}
