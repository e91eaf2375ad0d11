package org.landloom.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.landloom.cli.command.BaseCommand;
import org.landloom.cli.command.Console;
import org.landloom.cli.command.SettingsCheck;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;
import picocli.CommandLine;

class HelpTest {
  private static final Pattern CALL =
      Pattern.compile("(?m)^ *(?:scripts/)?landloom ((?:.*\\\\\\n)*.*)");
  private static final Pattern WORD =
      Pattern.compile("\"([^\"]*)\"|'([^']*)'|(#.*|>.*)|([^\\s\\\\]+)");

  private static CommandLine root() {
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    return Main.commandLine(new Console(InputStream.nullInputStream(), nowhere, nowhere, false));
  }

  private static Stream<CommandLine> below(CommandLine command) {
    return command.getSubcommands().values().stream()
        .flatMap(child -> Stream.concat(Stream.of(child), below(child)));
  }

  static Stream<String> commands() {
    return below(root()).map(command -> command.getCommandSpec().qualifiedName());
  }

  /** Parses each call in a text, and checks its settings. */
  private static int checkCalls(String text) {
    List<MatchResult> calls = CALL.matcher(text).results().toList();
    for (MatchResult call : calls) {
      String[] words =
          WORD.matcher(call.group(1))
              .results()
              .filter(word -> word.group(3) == null)
              .map(word -> ObjectUtils.firstNonNull(word.group(1), word.group(2), word.group(4)))
              .toArray(String[]::new);
      List<CommandLine> parsed = root().parseArgs(words).asCommandLineList();
      if (parsed.get(parsed.size() - 1).getCommand() instanceof BaseCommand command
          && (command.config() == null || new File(command.config()).exists())) {
        SettingsCheck.run(command.settings());
      }
    }
    return calls.size();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpHasAnExampleThatIsValid(String name) {
    List<String> words = List.of(name.split(" "));
    String help = Cli.run(words.subList(1, words.size()), "--help").ok().out();
    String examples = StringUtils.substringAfter(help, "Example");
    assertThat(examples).contains(name);
    assertThat(examples.lines().skip(1))
        .as("no example is wrapped")
        .allMatch(line -> line.isEmpty() || line.startsWith("  "));
    checkCalls(examples);
  }

  @Test
  void everyCallInTheDocsIsValid() {
    Stream<Path> pages =
        Stream.concat(
            Stream.of(Path.of("README.md")),
            Texts.tree(Path.of("docs")).values().stream()
                .filter(file -> file.toString().endsWith(".md")));
    assertThat(
            pages
                .map(Texts::read)
                .flatMap(
                    page ->
                        Stream.ofNullable(StringUtils.substringsBetween(page, "```sh", "```"))
                            .flatMap(Stream::of))
                .mapToInt(HelpTest::checkCalls)
                .sum())
        .isGreaterThan(25);
  }

  @Test
  void bashCompletesCommandsAndFlags(@TempDir Path folder) {
    Path script = Texts.write(folder.resolve("complete"), Cli.run("completion").ok().out());
    String ask =
        "source \"$0\"; COMP_WORDS=(landloom \"$@\"); COMP_CWORD=$#; COMP_LINE=\"landloom $*\";"
            + " _complete_landloom; echo \"${COMPREPLY[*]}\"";
    String bash = Shared.program("/bin/bash", "bash");
    assertThat(Program.run(bash, "-c", ask, script, "phe").out().strip()).isEqualTo("phenology");
    assertThat(Program.run(bash, "-c", ask, script, "patches", "--max-c").out().strip())
        .isEqualTo("--max-cloud");
  }
}
