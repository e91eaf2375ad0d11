package org.landloom.sql;

import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.reader.impl.completer.StringsCompleter;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;

/** A SQL prompt. A statement ends with a semicolon, and a wrong one does not end the shell. */
public final class Shell {
  /** Texts and comments, in which a semicolon ends nothing; an unfinished one; or a semicolon. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)'(?:\\\\.|[^'\\\\])*+'|\"(?:\\\\.|[^\"\\\\])*+\"|`[^`]*`|--[^\n"
              + "]*|/\\*.*?\\*/|(['\"`]|/\\*)|(;)");

  private final Queries queries;
  private final PrintStream err;
  private String pending = "";
  private boolean failed;

  /** Creates a shell that reports errors on {@code err}. */
  public Shell(Queries queries, PrintStream err) {
    this.queries = queries;
    this.err = err;
  }

  /** Runs the statements of a script, and tells whether all succeeded. */
  public boolean runScript(String script) {
    for (String line : script.lines().toList()) {
      if (!accept(line)) {
        break;
      }
    }
    run(pending);
    return !failed;
  }

  /** Reads from the terminal, with editing, history and completion, until the user leaves. */
  public void runPrompt() {
    List<String> views =
        queries.spark().sql("SHOW VIEWS").collectAsList().stream()
            .map(row -> row.getString(1))
            .toList();
    List<String> words = new ArrayList<>(views);
    views.forEach(view -> words.addAll(List.of(queries.spark().table(view).columns())));
    err.println(
        (views.isEmpty() ? "" : "Views: " + String.join(", ", views) + ". ")
            + "End a statement with ; and leave with exit or Ctrl-D.");
    try (Terminal terminal = TerminalBuilder.builder().dumb(true).build()) {
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .completer(new StringsCompleter(words))
              .parser(new DefaultParser().escapeChars(null))
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .build();
      boolean open = true;
      while (open) {
        try {
          open = accept(reader.readLine(pending.isBlank() ? "landloom> " : "        > "));
        } catch (UserInterruptException e) {
          pending = "";
        } catch (EndOfFileException e) {
          open = false;
        }
      }
    } catch (IOException e) {
      throw new LandloomException("cannot use the terminal: " + Causes.reason(e), e);
    }
  }

  /** Takes a line and runs the statements that it completes; returns false to leave. */
  private boolean accept(String line) {
    if (pending.isBlank() && line.strip().matches("(?i)(exit|quit);?")) {
      return false;
    }
    pending += line + "\n";
    Matcher token = TOKEN.matcher(pending);
    int start = 0;
    while (token.find() && token.group(1) == null) {
      if (token.group(2) != null) {
        run(pending.substring(start, token.start()));
        start = token.end();
      }
    }
    pending = pending.substring(start);
    return true;
  }

  private void run(String statement) {
    if (statement.replaceAll("(?s)--[^\n]*|/\\*.*?\\*/", "").isBlank()) {
      return;
    }
    try {
      queries.run(statement.strip());
    } catch (LandloomException e) {
      failed = true;
      err.println("error: " + e.getMessage());
    }
    queries.out().flush();
  }
}
