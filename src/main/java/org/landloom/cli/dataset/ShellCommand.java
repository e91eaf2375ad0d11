package org.landloom.cli.dataset;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.landloom.cli.acquire.QueryFlags;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Console;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.Invocation;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;
import org.landloom.sql.Shell;
import org.landloom.storage.TextDecoding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "shell",
    description = "Open a SQL prompt, or run the statements on standard input.",
    footer = "%nExample:%n  landloom shell --archive archive")
public final class ShellCommand extends BaseCommand {
  @Mixin @Nullable QueryFlags flags;

  @Override
  protected int run(Invocation invocation) {
    Console console = invocation.console();
    Shell shell = new Shell(QueryFlags.queries(invocation), console.err());
    if (console.interactive()) {
      shell.runPrompt();
      return ExitCode.DONE;
    }
    try {
      return shell.runScript(TextDecoding.decode(console.in().readAllBytes()))
          ? ExitCode.DONE
          : ExitCode.FAILED;
    } catch (IOException e) {
      throw new LandloomException("cannot read standard input: " + Causes.reason(e), e);
    }
  }
}
