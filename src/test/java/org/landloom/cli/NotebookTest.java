package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Texts;

/** Runs the SQL and the commands of the example notebook. Its Python is not run. */
class NotebookTest {
  @Test
  void everySqlAndCommandCellRuns(@TempDir Path folder) {
    Cli.run("demo", "--out", folder.resolve("landloom-demo")).ok();
    StringBuilder script = new StringBuilder();
    int commands = 0;
    for (JsonNode cell : Texts.json(Texts.read(Path.of("examples/archive.ipynb"))).get("cells")) {
      String source =
          String.join("", Texts.strings(cell.get("source")))
              .replace("../landloom-demo", folder + "/landloom-demo");
      Matcher query = Pattern.compile("(?s)spark\\.sql\\(\"\"\"(.*?)\"\"\"\\)").matcher(source);
      while (query.find()) {
        script.append(query.group(1)).append(";\n");
      }
      if (source.startsWith("%%writefile ")) {
        Texts.write(
            Path.of(source.substring(12, source.indexOf('\n'))),
            source.substring(source.indexOf('\n') + 1));
      } else if (source.startsWith("!../scripts/landloom ")) {
        Cli.run(
                Pattern.compile("\"([^\"]*)\"|[^\\s\\\\]+")
                    .matcher(source)
                    .results()
                    .skip(1)
                    .map(word -> word.group(word.group(1) == null ? 0 : 1))
                    .toList())
            .ok();
        commands++;
      }
    }
    List<JsonNode> rows =
        Cli.runWithInput(script.toString(), "shell", "--format", "jsonl").ok().rows();
    Map<String, Double> ndvi = new HashMap<>();
    rows.stream()
        .filter(row -> row.has("ndvi"))
        .forEach(row -> ndvi.put(row.get("class").asText(), row.get("ndvi").asDouble()));
    // The demo's forest has red 290 and infrared 3900, and its water 260 and 150.
    assertThat(ndvi.get("Broad-leaved forest")).isCloseTo((3900 - 290) / 4190.0, within(0.01));
    assertThat(ndvi.get("Water bodies")).isCloseTo((150 - 260) / 410.0, within(0.01));
    assertThat(rows)
        .anyMatch(
            row ->
                row.path("id").asText().equals("orchard") && !row.get("corine_labels").isEmpty());
    assertThat(rows).anyMatch(row -> row.has("metres"));
    assertThat(
            rows.stream().filter(row -> row.has("hectares")).map(row -> row.get("name").asText()))
        .containsExactlyInAnyOrder("maize", "potatoes", "rapeseed", "wheat");
    assertThat(commands).isEqualTo(2);
  }
}
