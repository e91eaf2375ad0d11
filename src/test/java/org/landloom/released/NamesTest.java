package org.landloom.released;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Texts;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Every line of names.txt still holds. Names may be added, but none removed or changed. */
class NamesTest {
  private static final Pattern FIELD = Pattern.compile("(\\w+):(\\w+)");

  @TempDir Path folder;

  @Test
  void commandsAndFlags() {
    assertHolds("command ", commands("landloom", Cli.commands()));
  }

  @Test
  void settingsAndDefaults() {
    assertHolds("setting ", settings());
  }

  @Test
  void configWithEverySettingIsAccepted() {
    Release old = Release.copyTo(folder);
    Texts.write(
        old.file("all.conf"),
        promised("setting ").stream()
            .map(line -> line.substring("setting ".length()))
            .collect(Collectors.joining("\n")));
    old.run("describe --config @all.conf --list @products.json").ok();
  }

  @Test
  void viewsColumnsAndFunctions() {
    assertHolds("sql ", sql(Release.copyTo(folder)));
  }

  private static List<String> promised(String kind) {
    return Texts.read(Release.ORIGINAL.resolve("names.txt"))
        .lines()
        .filter(line -> line.startsWith(kind))
        .toList();
  }

  private static void assertHolds(String kind, List<String> present) {
    List<String> lost = new ArrayList<>(promised(kind));
    assertThat(lost).isNotEmpty();
    lost.removeAll(present);
    assertThat(lost).as("removed or changed").isEmpty();
  }

  private static List<String> commands(String name, CommandSpec command) {
    String start = "command " + name;
    List<String> lines = new ArrayList<>(List.of(start));
    command
        .positionalParameters()
        .forEach(word -> lines.addAll(use(start + " argument " + word.index(), word)));
    command.optionsMap().forEach((flag, option) -> lines.addAll(use(start + " " + flag, option)));
    command
        .subcommands()
        .forEach((own, child) -> lines.addAll(commands(name + " " + own, child.getCommandSpec())));
    return lines;
  }

  private static List<String> use(String name, ArgSpec argument) {
    String key = argument.descriptionKey();
    String line =
        name
            + " takes "
            + argument.arity()
            + (key != null && key.matches("[a-z.-]+") ? " sets " + key : "");
    return argument.isMultiValue() ? List.of(line, name + " repeats") : List.of(line);
  }

  private static List<String> settings() {
    return ConfigFactory.parseFile(new File("conf/application.conf")).resolve().entrySet().stream()
        .map(
            entry ->
                "setting %s = %s"
                    .formatted(
                        entry.getKey(), entry.getValue().render(ConfigRenderOptions.concise())))
        .sorted()
        .toList();
  }

  private static List<String> sql(Release old) {
    List<String> lines = new ArrayList<>();
    for (String view : List.of("patches", "pixels", "products")) {
      lines.add("sql view " + view);
      for (JsonNode column : Cli.query(old.file("archive"), "DESCRIBE " + view)) {
        String name = "sql column " + view + "." + column.get("col_name").asText();
        String type = column.get("data_type").asText();
        // A struct's fields get lines of their own, so that more may be added.
        lines.add(name + " " + type.replaceAll("struct<[^>]*>", "struct"));
        FIELD
            .matcher(type)
            .results()
            .forEach(field -> lines.add(name + "." + field.group(1) + " " + field.group(2)));
      }
    }
    old.sql("SHOW USER FUNCTIONS").forEach(name -> lines.add("sql function " + name));
    return lines;
  }
}
