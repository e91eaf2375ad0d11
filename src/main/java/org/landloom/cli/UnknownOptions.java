package org.landloom.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Text;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Finds a mistyped flag before the words are parsed. The parser would take it for a value of the
 * flag before it, or complain first of what is missing because of it.
 */
final class UnknownOptions {
  /** Word processors turn two hyphens into a dash. */
  private static final String FLAG = "(?s)(--?|[\u2013\u2014])[A-Za-z][\\w.-]*(=.*)?";

  /** The steps of {@code run}, with the one that has most flags first. */
  private static final List<String> STEPS =
      List.of("patches", "export", "correct", "get", "search", "select", "report");

  /** An unknown option. Its message has the hint too. */
  static final class Found extends CommandLine.ParameterException {
    private static final long serialVersionUID = 1L;

    private Found(CommandLine command, String message) {
      super(command, message);
    }
  }

  private UnknownOptions() {}

  /** Throws for the first flag that its command lacks, with the nearest one that it has. */
  static void check(CommandLine root, List<String> words) {
    CommandLine command = root;
    CommandLine owner = null;
    String unknown = null;
    for (int i = 0; i < words.size() && !words.get(i).equals("--"); i++) {
      String word = words.get(i);
      String name = StringUtils.substringBefore(word, '=');
      OptionSpec option = option(command, name);
      if (option != null) {
        // A flag's first value may be any word but a long flag.
        boolean valued = option.arity().min() > 0 && name.equals(word) && i + 1 < words.size();
        i += valued && !words.get(i + 1).startsWith("--") ? 1 : 0;
      } else if (command.getSubcommands().containsKey(word)) {
        command = Objects.requireNonNull(command.getSubcommands().get(word));
      } else if (unknown == null && word.matches(FLAG) && !word.matches("-[hV]+")) {
        unknown = name;
        owner = command;
      }
    }
    if (unknown != null) {
      throw new Found(
          command,
          "Unknown option: '%s'\n%s"
              .formatted(unknown, hint(unknown, command, !command.equals(owner))));
    }
  }

  private static @Nullable OptionSpec option(CommandLine command, String name) {
    return command
        .getCommandSpec()
        .optionsMap()
        .getOrDefault(name, command.getCommandSpec().negatedOptionsMap().get(name));
  }

  /** A message may advise a flag of another command, whose setting then does the same. */
  private static String hint(String typed, CommandLine command, boolean early) {
    List<String> names = new ArrayList<>(command.getCommandSpec().optionsMap().keySet());
    names.addAll(command.getCommandSpec().negatedOptionsMap().keySet());
    List<CommandLine> steps =
        command.getCommandName().equals("run")
            ? STEPS.stream().map(command.getParent().getSubcommands()::get).toList()
            : List.of();
    steps.forEach(step -> names.addAll(step.getCommandSpec().optionsMap().keySet()));
    String plain = typed.replaceFirst("^\\W+", "--").toLowerCase(Locale.ROOT);
    String nearest = Text.nearest(plain, names).orElse("--help");
    Optional<String> setting =
        steps.stream()
            .filter(step -> option(command, nearest) == null)
            .flatMap(step -> Stream.ofNullable(option(step, nearest)))
            .map(OptionSpec::descriptionKey)
            .filter(key -> !key.isEmpty())
            .findFirst();
    return setting
        .map(key -> "Did you mean %s? In run, write it as --set %s=VALUE".formatted(nearest, key))
        .orElse(
            "Did you mean %s%s?"
                .formatted(nearest, early ? ", behind '" + command.getCommandName() + "'" : ""));
  }
}
