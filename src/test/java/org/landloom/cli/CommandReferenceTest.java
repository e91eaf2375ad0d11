package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.landloom.testing.Texts;

class CommandReferenceTest {
  private static final Path PAGE = Path.of("docs/commands.md");

  @Test
  void pageIsUpToDate() {
    String page = CommandReference.of(Cli.commands());
    if (Boolean.getBoolean("rewrite")) {
      Texts.write(PAGE, page);
    }
    assertThat(Texts.read(PAGE))
        .withFailMessage("%s is out of date. Rewrite it with: %s", PAGE, CommandReference.REWRITE)
        .isEqualToNormalizingNewlines(page);
  }
}
