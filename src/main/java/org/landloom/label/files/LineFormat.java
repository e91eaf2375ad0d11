package org.landloom.label.files;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.format.table.CsvText;
import org.landloom.storage.Json;

/** How a labelled footprint becomes a line of text. */
enum LineFormat {
  /** A JSON object with a key for each column. */
  JSONL {
    @Override
    String header(List<String> columns) {
      return "";
    }

    @Override
    String line(List<String> columns, List<Object> values) {
      StringBuilder json = new StringBuilder(1024).append('{');
      for (int i = 0; i < columns.size(); i++) {
        append(append(json.append(i == 0 ? "" : ","), columns.get(i)).append(':'), values.get(i));
      }
      return json.append("}\n").toString();
    }
  },

  /** Lists and shares are JSON inside their cells, because class names contain commas. */
  CSV {
    @Override
    String header(List<String> columns) {
      return CsvText.line(columns) + "\n";
    }

    @Override
    String line(List<String> columns, List<Object> values) {
      return CsvText.line(
              values.stream()
                  .map(
                      value ->
                          value instanceof String text
                              ? text
                              : append(new StringBuilder(), value).toString())
                  .toList())
          + "\n";
    }
  };

  private static final long ONE = 1_000_000_000_000L;

  /** Returns the format that a file's name asks for, if it asks for text. */
  static Optional<LineFormat> of(Path file) {
    String name = file.getName().toUpperCase(Locale.ROOT);
    return Stream.of(values()).filter(format -> name.endsWith("." + format.name())).findFirst();
  }

  abstract String header(List<String> columns);

  abstract String line(List<String> columns, List<Object> values);

  /** Writing is a third of the whole job, and this is several times quicker than a generator. */
  private static StringBuilder append(StringBuilder json, Object value) {
    if (value instanceof String text) {
      return appendText(json, text);
    } else if (value instanceof Long id) {
      return json.append(id.longValue());
    }
    String comma = "";
    if (value instanceof SortedMap<?, ?> shares) {
      json.append('{');
      for (Map.Entry<?, ?> share : shares.entrySet()) {
        appendShare(
            append(json.append(comma), share.getKey()).append(':'), (Double) share.getValue());
        comma = ",";
      }
      return json.append('}');
    }
    json.append('[');
    for (Object item : (List<?>) value) {
      append(json.append(comma), item);
      comma = ",";
    }
    return json.append(']');
  }

  private static StringBuilder appendText(StringBuilder json, String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '"' || c == '\\') {
        return json.append(Json.line(text));
      }
    }
    return json.append('"').append(text).append('"');
  }

  /** A share is from 0 to 1 with 12 decimals, so its digits are those of a whole number. */
  private static void appendShare(StringBuilder json, double share) {
    long digits = Math.round(share * 1e12);
    int start = json.append(digits / ONE).length();
    json.append(ONE + digits % ONE).setCharAt(start, '.');
    int end = json.length();
    while (end > start + 2 && json.charAt(end - 1) == '0') {
      end--;
    }
    json.setLength(end);
  }
}
