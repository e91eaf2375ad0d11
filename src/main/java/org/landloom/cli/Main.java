package org.landloom.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.landloom.cli.acquire.CatalogCommand;
import org.landloom.cli.acquire.CorrectCommand;
import org.landloom.cli.acquire.DescribeCommand;
import org.landloom.cli.acquire.GetCommand;
import org.landloom.cli.acquire.ListCommand;
import org.landloom.cli.acquire.MirrorCommand;
import org.landloom.cli.acquire.PreviewCommand;
import org.landloom.cli.acquire.RgbCommand;
import org.landloom.cli.acquire.SearchCommand;
import org.landloom.cli.acquire.SelectCommand;
import org.landloom.cli.acquire.StoreCommand;
import org.landloom.cli.acquire.WatchCommand;
import org.landloom.cli.analysis.ChangeCommand;
import org.landloom.cli.analysis.IndexCommand;
import org.landloom.cli.analysis.PhenologyCommand;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Console;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.dataset.ExportCommand;
import org.landloom.cli.dataset.LabelCommand;
import org.landloom.cli.dataset.PatchesCommand;
import org.landloom.cli.dataset.ReferenceCommand;
import org.landloom.cli.dataset.ReportCommand;
import org.landloom.cli.dataset.ShellCommand;
import org.landloom.cli.dataset.SqlCommand;
import org.landloom.cli.dataset.VerifyCommand;
import org.landloom.cli.demo.DemoCommand;
import org.landloom.cli.doctor.DoctorCommand;
import org.landloom.run.Text;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point, for the launcher and for {@code spark-submit}. */
@Command(
    name = "landloom",
    description = "Turns satellite products into labelled machine-learning archives.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100,
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      SearchCommand.class,
      SelectCommand.class,
      DescribeCommand.class,
      PreviewCommand.class,
      GetCommand.class,
      WatchCommand.class,
      ListCommand.class,
      MirrorCommand.class,
      StoreCommand.class,
      CorrectCommand.class,
      CatalogCommand.class,
      RgbCommand.class,
      PatchesCommand.class,
      LabelCommand.class,
      ReferenceCommand.class,
      SqlCommand.class,
      ShellCommand.class,
      ExportCommand.class,
      ReportCommand.class,
      VerifyCommand.class,
      IndexCommand.class,
      ChangeCommand.class,
      PhenologyCommand.class,
      DoctorCommand.class,
      CompletionCommand.class
    })
public final class Main implements BaseCommand.Root {
  private final Console console;

  private Main(Console console) {
    this.console = console;
  }

  /** Runs a command, and exits with its code. */
  @SuppressWarnings("SystemConsoleNull") // Spark 3.5 runs on Java 17, where null means a pipe.
  public static void main(String[] arguments) {
    PrintStream out =
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8);
    PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    int code = run(new Console(System.in, out, err, System.console() != null), arguments);
    // YARN takes any call of exit for a failure.
    if (code != ExitCode.DONE) {
      System.exit(code);
    }
  }

  static int run(Console console, String... arguments) {
    try {
      CommandLine root = commandLine(console);
      UnknownOptions.check(root, List.of(arguments));
      return root.execute(arguments);
    } catch (CommandLine.ParameterException wrong) {
      return usage(wrong, console.err());
    } finally {
      console.out().flush();
    }
  }

  static CommandLine commandLine(Console console) {
    return new CommandLine(new Main(console))
        .setOut(new PrintWriter(console.out(), true, UTF_8))
        .setErr(new PrintWriter(console.err(), true, UTF_8))
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((wrong, typed) -> usage(wrong, console.err()));
  }

  private static int usage(CommandLine.ParameterException wrong, PrintStream err) {
    CommandLine command = wrong.getCommandLine();
    if (!(command.getCommand() instanceof BaseCommand)
        && !(wrong instanceof CommandLine.UnmatchedArgumentException
            || wrong instanceof UnknownOptions.Found)) {
      command.usage(err);
      return ExitCode.BAD_INPUT;
    }
    err.println("error: " + wrong.getMessage());
    if (wrong instanceof CommandLine.UnmatchedArgumentException unknown) {
      String typed = StringUtils.substringBefore(unknown.getUnmatched().get(0), '=');
      Text.nearest(
              typed,
              typed.startsWith("-")
                  ? command.getCommandSpec().optionsMap().keySet()
                  : command.getSubcommands().keySet())
          .ifPresent(name -> err.println("Did you mean " + name + "?"));
    }
    err.println("See: " + command.getCommandSpec().qualifiedName() + " --help");
    return ExitCode.BAD_INPUT;
  }

  @Override
  public Console console() {
    return console;
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "landloom "
            + Objects.toString(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
