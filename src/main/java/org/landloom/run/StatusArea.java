package org.landloom.run;

import java.io.PrintStream;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** Lines at the foot of a terminal that are redrawn in place, while other lines scroll above. */
public final class StatusArea {
  /** A line that wrapped would throw off the count of lines to erase. */
  private static final int WIDTH = 79;

  private final PrintStream terminal;
  private List<String> shown = List.of();

  /** Draws on a terminal that understands ANSI's cursor movements. */
  public StatusArea(PrintStream terminal) {
    this.terminal = terminal;
  }

  /** Prints a line that stays. */
  public synchronized void println(String line) {
    draw(line + "\n", shown);
  }

  /** Replaces the area's lines; none removes it. */
  public synchronized void show(List<String> lines) {
    draw("", lines);
  }

  private void draw(String above, List<String> lines) {
    StringBuilder text =
        new StringBuilder(shown.isEmpty() ? "" : "\033[" + shown.size() + "F\033[J").append(above);
    lines.forEach(line -> text.append(StringUtils.left(Text.printable(line), WIDTH)).append('\n'));
    terminal.print(text);
    terminal.flush();
    shown = lines;
  }
}
