package org.landloom.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a command ended, and what it printed. */
public record Outcome(int code, String out, String err) {
  /** Asserts success. */
  public Outcome ok() {
    assertThat(code).as("exit code, after:%n%s%s", out, err).isZero();
    return this;
  }

  /** Asserts an exit code, and a message with the given parts and no stack trace. */
  public Outcome fails(int expected, String... parts) {
    assertThat(code).as("exit code, after:%n%s%s", out, err).isEqualTo(expected);
    assertThat(err).isNotBlank().doesNotContain("\tat ", "Exception");
    List.of(parts).forEach(part -> assertThat(err).contains(part));
    return this;
  }

  /** Returns a count from the closing table, or 0 if it has no such row. */
  public long count(String row) {
    Matcher line = Pattern.compile("(?m)^ *" + Pattern.quote(row) + " {2,}([\\d,]+)$").matcher(out);
    return line.find() ? Long.parseLong(line.group(1).replace(",", "")) : 0;
  }

  /** Returns the output as JSON lines. */
  public List<JsonNode> rows() {
    return Texts.jsonLines(out);
  }
}
