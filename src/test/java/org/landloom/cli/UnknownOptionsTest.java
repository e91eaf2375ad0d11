package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.command.SettingsCheck;
import org.landloom.run.Settings;
import org.landloom.testing.Texts;
import picocli.CommandLine.Model.CommandSpec;

class UnknownOptionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          patches --input a b --max-clouds 10        | --max-clouds | --max-cloud?
          patches --input a --max_cloud=10           | --max_cloud  | --max-cloud?
          patches --input a --MAX-CLOUD 10           | --MAX-CLOUD  | --max-cloud?
          patches --input a -out b                   | -out         | --out?
          patches --input a \u2013out b              | \u2013out    | --out?
          patches --out --overwrit                   | --overwrit   | --overwrite?
          patches --size many --ot b                 | --ot         | --out?
          --confg a.conf patches                     | --confg      | --config, behind 'patches'?
          --config=a.conf run                        | --config     | --config, behind 'run'?
          --versoin                                  | --versoin    | --version?
          run --confg=a.conf                         | --confg      | --config?
          run --bands B04                            | --bands      | --bands? In run, write it as --set patches.bands=
          verify --sett                              | --sett       | --set?
          store --tile 33UUU list a                  | --tile       | --tiles, behind 'list'?
          phenology summarize a --zone b             | --zone       | --zones?
          """)
  void mistypedFlagIsNamedWithTheNearest(String call, String typed, String nearest) {
    Cli.run(List.of(call.split(" ")))
        .fails(2, "Unknown option: '" + typed + "'", "Did you mean " + nearest);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "patches --offset -0.1",
        "patches --out -odd",
        "verify -- --odd",
        "-hV",
        "index --out=--odd"
      })
  void valueIsNoFlag(String call) {
    assertThatCode(
            () -> UnknownOptions.check(Cli.commands().commandLine(), List.of(call.split(" "))))
        .doesNotThrowAnyException();
  }

  @Test
  void submitChecksToo() {
    assertThatThrownBy(
            () -> SubmitCall.arguments("a.jar", List.of("patches", "--input", "a", "--ot")))
        .hasMessageContaining("Unknown option: '--ot'");
  }

  private static Stream<String> flags(CommandSpec command) {
    return Stream.concat(
        command.optionsMap().keySet().stream(),
        command.subcommands().values().stream().flatMap(sub -> flags(sub.getCommandSpec())));
  }

  /** Returns what matches in the sentences of the source, which are its texts with a space. */
  private static Set<String> inMessages(String pattern) {
    Pattern literal = Pattern.compile("\"(?:[^\"\\\\\\n]|\\\\.)*+\"");
    Pattern wanted = Pattern.compile(pattern);
    return Texts.tree(Path.of("src", "main", "java")).values().stream()
        .flatMap(file -> literal.matcher(Texts.read(file).replaceAll("\"\\s+\\+ \"", "")).results())
        .map(MatchResult::group)
        .filter(text -> text.contains(" "))
        .flatMap(text -> wanted.matcher(text).results().map(found -> found.group(1)))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  void everyFlagThatAMessageNamesExists() {
    // A variable of CSS looks like a flag.
    assertThat(inMessages("(?<![\\w-]|style=..)(--[a-z][a-z-]*)"))
        .isNotEmpty()
        .isSubsetOf(flags(Cli.commands()).toList());
  }

  @Test
  void everySettingThatAMessageAdvisesIsAccepted() {
    assertThat(inMessages("--set ([a-z][a-z.-]+=\\w+)"))
        .isNotEmpty()
        .allSatisfy(setting -> SettingsCheck.run(Settings.defaults().withAssignment(setting)));
  }
}
