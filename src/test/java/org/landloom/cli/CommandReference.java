package org.landloom.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Makes docs/commands.md from picocli's model of the commands. */
final class CommandReference {
  static final String REWRITE = "mvn -q test -Dtest=CommandReferenceTest -Drewrite";

  private static final List<String> SHARED = List.of("--config", "--set", "--help", "--version");

  /** In the order of the page. */
  private enum Workflow {
    START("Try it, or run a whole workflow"),
    ACQUIRE("Find, download and keep products"),
    DATASET("Make and use a labelled data set"),
    ANALYSIS("Map indices, change and seasons"),
    SETUP("Set up a machine");

    private final String wish;

    Workflow(String wish) {
      this.wish = wish;
    }

    /** A command's package is named for its workflow. */
    static Workflow of(CommandSpec command) {
      String own = command.userObject().getClass().getPackageName();
      return switch (command.name()) {
        case "demo", "run" -> START;
        case "doctor", "completion" -> SETUP;
        default -> valueOf(own.substring(own.lastIndexOf('.') + 1).toUpperCase(Locale.ROOT));
      };
    }

    Stream<CommandSpec> commands(CommandSpec root) {
      return children(root).filter(command -> of(command) == this);
    }
  }

  private final List<String> lines = new ArrayList<>();

  private CommandReference() {}

  static String of(CommandSpec root) {
    CommandReference page = new CommandReference();
    page.opening(root);
    for (Workflow workflow : Workflow.values()) {
      page.add("", "## " + workflow.wish);
      workflow.commands(root).forEach(page::command);
    }
    return String.join("\n", page.lines) + "\n";
  }

  private static Stream<CommandSpec> children(CommandSpec command) {
    return command.subcommands().values().stream().distinct().map(CommandLine::getCommandSpec);
  }

  private void add(String... more) {
    lines.addAll(List.of(more));
  }

  private void opening(CommandSpec root) {
    add("# Commands", "", "| You want to | Commands |", "|---|---|");
    for (Workflow workflow : Workflow.values()) {
      row(
          workflow.wish,
          workflow
              .commands(root)
              .map(command -> "[`%1$s`](#%1$s)".formatted(command.name()))
              .collect(Collectors.joining(", ")));
    }
    add(
        "",
        "`landloom COMMAND --help` prints a command's part of this page. A flag overrides the"
            + " setting beside it, whose default is in",
        "[`conf/application.conf`](../conf/application.conf). [Settings](settings.md) explains"
            + " config files and exit codes.",
        "",
        "This page is generated. After changing a command, rewrite it with `" + REWRITE + "`.",
        "",
        "## Shared flags",
        "",
        "Every command takes these, after its full name. `completion` takes only the last two.",
        "",
        "| Flag | Meaning |",
        "|---|---|");
    CommandSpec any = root.subcommands().get("doctor").getCommandSpec();
    SHARED.stream()
        .map(any::findOption)
        .forEach(flag -> row(typed(flag), text(flag.description())));
  }

  private void command(CommandSpec command) {
    String name = command.qualifiedName();
    add(
        "",
        "### " + name.substring(name.indexOf(' ') + 1),
        "",
        text(command.usageMessage().description()));
    add("", "Usage: " + usage(command), "", "```sh");
    String.join("%n", command.usageMessage().footer())
        .formatted()
        .lines()
        .filter(line -> line.startsWith("  "))
        .forEach(line -> add(line.substring(2)));
    add("```");
    List<ArgSpec> arguments =
        Stream.<ArgSpec>concat(
                command.positionalParameters().stream(),
                command.options().stream()
                    .filter(flag -> !SHARED.contains(flag.longestName()))
                    .sorted(
                        Comparator.comparingInt(OptionSpec::order)
                            .thenComparing(OptionSpec::longestName)))
            .filter(argument -> !argument.hidden())
            .toList();
    if (!arguments.isEmpty()) {
      add("", "| Flag or argument | Meaning | Setting |", "|---|---|---|");
      arguments.forEach(
          argument -> row(typed(argument), text(argument.description()), setting(argument)));
    }
    children(command).forEach(this::command);
  }

  private static String usage(CommandSpec command) {
    List<String> forms = new ArrayList<>();
    if (command.userObject() instanceof Runnable || command.findOption("--config") != null) {
      forms.add(
          command.qualifiedName()
              + command.positionalParameters().stream()
                  .map(argument -> " " + values(argument))
                  .collect(Collectors.joining())
              + " [FLAGS]");
    }
    if (!command.subcommands().isEmpty()) {
      forms.add(
          command.qualifiedName()
              + " "
              + String.join("|", command.subcommands().keySet())
              + " ...");
    }
    return forms.stream().map(form -> "`" + form + "`").collect(Collectors.joining(" or "));
  }

  private static String values(ArgSpec argument) {
    String label = argument.paramLabel();
    int least = argument.arity().min();
    String text = (label + " ").repeat(Math.max(1, least)).strip();
    text += argument.arity().max() > Math.max(1, least) ? "..." : "";
    return least == 0 ? "[" + text + "]" : text;
  }

  private static String typed(ArgSpec argument) {
    if (argument instanceof OptionSpec flag) {
      String value = flag.arity().max() == 0 ? "" : " " + values(flag);
      return "`" + String.join("`, `", flag.names()) + value + "`";
    }
    return "`" + argument.paramLabel() + "`";
  }

  /** By the rule of {@code BaseCommand}. */
  private static String setting(ArgSpec argument) {
    String key = argument.descriptionKey();
    return argument.isOption() && key != null && key.matches("[a-z.-]+") ? "`" + key + "`" : "";
  }

  private static String text(String[] description) {
    return String.join(" ", description)
        .formatted()
        .replaceAll("\\s+", " ")
        .replaceAll("[*<]", "\\\\$0");
  }

  private void row(String... cells) {
    add(
        Stream.of(cells)
            .map(cell -> cell.replace("|", "\\|"))
            .collect(Collectors.joining(" | ", "| ", " |")));
  }
}
