package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Texts;

/** Each command of the tutorial prints what the page shows after it. */
class TutorialTest {
  private static final Pattern STEP =
      Pattern.compile("(?s)```sh\nscripts/landloom (.*?)\n```(?:\n\n```text\n(.*?)```)?");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|([^\\s\\\\]+)");

  @Test
  void printsWhatItShows(@TempDir Path folder) {
    List<MatchResult> steps =
        STEP.matcher(Texts.read(Path.of("docs/tutorial.md"))).results().toList();
    assertThat(steps).hasSize(4);
    for (MatchResult step : steps) {
      List<String> words =
          WORD.matcher(step.group(1))
              .results()
              .map(word -> Objects.requireNonNullElse(word.group(1), word.group(2)))
              .map(word -> word.startsWith("try") ? folder.resolve(word).toString() : word)
              .toList();
      assertThat(Cli.run(words).ok().out())
          .containsIgnoringWhitespaces(Objects.toString(step.group(2), "Look at the report"));
    }
  }
}
