package org.landloom.cli;

import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.regex.Pattern;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Console;
import org.landloom.cli.command.ExitCode;
import org.landloom.cli.command.SettingsCheck;
import org.landloom.cli.command.SparkLogging;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.run.Settings;
import picocli.CommandLine;

/**
 * Works out the arguments of {@code spark-submit} for {@code scripts/submit}, and prints them with
 * a NUL after each. A wrong flag or setting is refused here, before anything reaches a cluster.
 */
public final class SubmitCall {
  /**
   * These stay off the command line, where others could read them; the driver reads the config.
   * Those of Kubernetes only name secrets, and spark-submit needs them.
   */
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)(?!spark[.]kubernetes[.]).*(secret|password|token|access[.]?key|account[.]key).*");

  private SubmitCall() {}

  /** Takes the jar's path, then a landloom command with its arguments. */
  public static void main(String[] arguments) {
    SparkLogging.setLevel("off");
    try {
      List<String> typed = List.of(arguments);
      arguments(typed.get(0), typed.subList(1, typed.size()))
          .forEach(word -> System.out.print(word + "\0"));
      System.out.flush();
    } catch (LandloomException | CommandLine.ParameterException e) {
      System.err.println("error: " + e.getMessage());
      System.exit(ExitCode.BAD_INPUT);
    }
  }

  static List<String> arguments(String jar, List<String> command) {
    CommandLine root = Main.commandLine(new Console(System.in, System.err, System.err, false));
    UnknownOptions.check(root, command);
    List<CommandLine> parsed = root.parseArgs(command.toArray(String[]::new)).asCommandLineList();
    if (!(parsed.get(parsed.size() - 1).getCommand() instanceof BaseCommand chosen)) {
      throw new BadInputException("Name a command, as in: scripts/submit patches --config my.conf");
    }
    Settings settings = chosen.settings();
    SettingsCheck.run(settings);
    SortedMap<String, String> properties = settings.sparkProperties();
    String master = Objects.requireNonNullElse(properties.remove("spark.master"), "");
    String mode =
        Objects.requireNonNullElse(properties.remove("spark.submit.deployMode"), "client");
    if (master.isEmpty()) {
      throw new BadInputException(
          "Set spark.master in the config, such as yarn or \"spark://host:7077\".");
    }
    List<String> call =
        new ArrayList<>(
            List.of("--master", master, "--deploy-mode", mode, "--class", Main.class.getName()));
    List<String> passed = command;
    String config = chosen.config();
    if (config != null && new File(config).isFile() && mode.equals("cluster")) {
      File file = new File(config).getAbsoluteFile();
      // YARN and Kubernetes put shipped files in the driver's working folder; standalone does not.
      String there = master.startsWith("spark:") ? file.getPath() : file.getName();
      properties.merge(
          "spark.files", file.toURI().toString(), (others, ours) -> others + "," + ours);
      passed =
          command.stream()
              .map(
                  word ->
                      word.equals(config) || word.equals("--config=" + config)
                          ? word.replace(config, there)
                          : word)
              .toList();
    }
    properties.putIfAbsent("spark.app.name", "landloom " + command.get(0));
    properties.forEach(
        (key, value) -> {
          if (!SECRET.matcher(key).matches()) {
            Collections.addAll(call, "--conf", key + "=" + value);
          }
        });
    call.add(jar);
    call.addAll(passed);
    return call;
  }
}
