package org.landloom.testing;

import java.nio.file.Path;
import java.util.List;

/** A CSV file without separators in its cells. */
public record Table(List<String> header, List<List<String>> rows) {
  public static Table read(Path file) {
    List<List<String>> lines =
        Texts.read(file)
            .replace("\"", "")
            .lines()
            .filter(line -> !line.startsWith("#"))
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    return new Table(lines.get(0), lines.subList(1, lines.size()));
  }

  public Table where(String column, Object value) {
    return new Table(
        header,
        rows.stream()
            .filter(row -> row.get(header.indexOf(column)).equals(value.toString()))
            .toList());
  }

  public List<String> texts(String column) {
    return rows.stream().map(row -> row.get(header.indexOf(column))).toList();
  }

  public double[] numbers(String column) {
    return texts(column).stream().mapToDouble(Double::parseDouble).toArray();
  }
}
