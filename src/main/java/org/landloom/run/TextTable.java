package org.landloom.run;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rows of text in aligned columns. A column of numbers is aligned to the right. */
public final class TextTable {
  private static final Pattern NUMERIC =
      Pattern.compile("(-?[\\d.,]+(E-?\\d+)?( (s|min|h|%|[kMGT]?B(/s)?))? ?)*|NULL");

  private final List<List<String>> rows = new ArrayList<>();
  private boolean headed;

  /** Starts a table whose first row is a ruled header. */
  public static TextTable headed(List<String> header) {
    TextTable table = new TextTable().row(header);
    table.headed = true;
    return table;
  }

  /** Adds a row. All rows have the same number of cells. */
  public TextTable row(String... cells) {
    return row(List.of(cells));
  }

  /** Adds a row. All rows have the same number of cells. */
  public TextTable row(List<String> cells) {
    rows.add(cells.stream().map(Text::printable).toList());
    return this;
  }

  @Override
  public String toString() {
    List<StringBuilder> lines = Stream.generate(StringBuilder::new).limit(rows.size()).toList();
    StringBuilder rule = new StringBuilder();
    for (int column = 0; !rows.isEmpty() && column < rows.get(0).size(); column++) {
      int index = column;
      List<String> cells = rows.stream().map(row -> row.get(index)).toList();
      int width = cells.stream().mapToInt(String::length).max().orElseThrow();
      boolean right =
          cells.stream()
              .skip(headed ? 1 : 0)
              .allMatch(cell -> cell.length() < 40 && NUMERIC.matcher(cell).matches());
      for (int row = 0; row < cells.size(); row++) {
        String padding = " ".repeat(width - cells.get(row).length());
        lines.get(row).append(right ? padding + cells.get(row) : cells.get(row) + padding);
        lines.get(row).append("  ");
      }
      rule.append("-".repeat(width)).append("  ");
    }
    List<StringBuilder> ruled = new ArrayList<>(lines);
    if (headed) {
      ruled.add(1, rule);
    }
    return ruled.stream()
        .map(line -> line.toString().stripTrailing() + "\n")
        .collect(Collectors.joining());
  }
}
