package org.landloom.label.files;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.storage.CsvText;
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
      StringWriter text = new StringWriter(512);
      try (JsonGenerator json = Json.MAPPER.createGenerator(text)) {
        json.writeStartObject();
        for (int i = 0; i < columns.size(); i++) {
          json.writeFieldName(columns.get(i));
          write(json, values.get(i));
        }
        json.writeEndObject();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return text.append('\n').toString();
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
                  .map(value -> value instanceof String text ? text : Json.line(value))
                  .toList())
          + "\n";
    }
  };

  /** Returns the format that a file's name asks for, if it asks for text. */
  static Optional<LineFormat> of(Path file) {
    String name = file.getName().toUpperCase(Locale.ROOT);
    return Stream.of(values()).filter(format -> name.endsWith("." + format.name())).findFirst();
  }

  abstract String header(List<String> columns);

  abstract String line(List<String> columns, List<Object> values);

  // Direct calls, at a fraction of the cost of a serializer lookup for each value.
  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Map<?, ?> shares) {
      json.writeStartObject();
      for (Map.Entry<?, ?> share : shares.entrySet()) {
        json.writeNumberField((String) share.getKey(), (Double) share.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Long id) {
      json.writeNumber(id);
    } else {
      json.writeString((String) value);
    }
  }
}
