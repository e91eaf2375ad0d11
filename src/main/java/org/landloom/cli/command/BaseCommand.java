package org.landloom.cli.command;

import static java.util.Objects.requireNonNull;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;
import org.landloom.run.Settings;
import org.landloom.run.Text;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/**
 * What all commands share: their settings, and how a failure ends them.
 *
 * <p>A flag is another way to give a setting: its {@code descriptionKey} names the key that it
 * overrides.
 */
public abstract class BaseCommand implements Callable<Integer> {
  /** The command above all others. */
  public interface Root {
    /** Returns the streams of this run. */
    Console console();
  }

  @CommandLine.Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      order = 90,
      description = "Settings in HOCON; see conf/application.conf.")
  private @Nullable String config;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      order = 91,
      description = "One setting, over the config file.")
  private List<String> assignments = new ArrayList<>();

  /** Does the work and returns the exit code. */
  protected abstract int run(Invocation invocation);

  @Override
  public final Integer call() {
    Console console = ((Root) requireNonNull(spec).root().userObject()).console();
    boolean traces = false;
    try {
      SparkLogging.setLevel("off");
      if (spec.parent().userObject() instanceof BaseCommand
          && !spec.parent().commandLine().getParseResult().matchedOptions().isEmpty()) {
        throw new BadInputException("Put the options behind '" + spec.name() + "'.");
      }
      Settings settings = settings();
      String level = settings.choice("log-level", SparkLogging.LEVELS);
      SparkLogging.setLevel(level);
      traces = !level.equals("off");
      SettingsCheck.run(settings);
      try (Invocation invocation = new Invocation(spec.name(), settings, console)) {
        return run(invocation);
      }
    } catch (Exception | OutOfMemoryError e) {
      if (traces) {
        e.printStackTrace(console.err());
      }
      return report(e, console.err());
    }
  }

  /** Returns the path of the config file, if one was given. */
  public final @Nullable String config() {
    return config;
  }

  /** Returns the defaults, overridden by the config file, then by --set, then by flags. */
  public final Settings settings() {
    Settings settings = config == null ? Settings.defaults() : ConfigFile.read(config);
    for (String assignment : assignments) {
      settings = settings.withAssignment(assignment);
    }
    for (OptionSpec flag : requireNonNull(spec).commandLine().getParseResult().matchedOptions()) {
      if (flag.descriptionKey().matches("[a-z.-]+")) {
        settings = settings.withValue(flag.longestName(), flag.descriptionKey(), flag.getValue());
      }
    }
    return settings;
  }

  private static int report(Throwable failure, PrintStream err) {
    Optional<LandloomException> known = Causes.explained(failure);
    String message =
        known
            .map(Throwable::getMessage)
            .orElseGet(() -> Causes.reason(failure) + ". Add --set log-level=warn to see where.");
    err.println("error: " + message.lines().map(Text::printable).collect(Collectors.joining("\n")));
    if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
      err.println("Give it more memory: LANDLOOM_HEAP=8g, or spark.executor.memory on a cluster.");
    }
    return known.orElse(null) instanceof BadInputException ? ExitCode.BAD_INPUT : ExitCode.FAILED;
  }
}
