package org.landloom.sql;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintStream;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.geotools.coverage.grid.GridCoverage2D;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.BandImage;
import org.landloom.format.table.CsvText;
import org.landloom.run.Settings;
import org.landloom.run.Text;
import org.landloom.run.TextTable;
import org.landloom.storage.Json;
import scala.collection.JavaConverters;

/** Ways to print a query's result. Geometries are WKT, times are UTC, and bytes are Base64. */
public enum ResultFormat {
  /** For people: aligned, with long cells shortened, and only the first rows. */
  TABLE {
    @Override
    public void print(Dataset<Row> result, PrintStream out) {
      List<Row> rows = result.takeAsList(TABLE_ROWS + 1);
      TextTable table = TextTable.headed(List.of(result.columns()));
      for (Row row : rows.subList(0, Math.min(rows.size(), TABLE_ROWS))) {
        table.row(cells(row).map(ResultFormat::brief).toList());
      }
      out.print(table);
      out.println(
          rows.size() > TABLE_ROWS
              ? "(the first " + TABLE_ROWS + " rows; --format csv or jsonl gives all)"
              : "(" + Text.count(rows.size(), "row") + ")");
    }
  },

  /** Lists, maps and structs are JSON inside their cells. */
  CSV {
    @Override
    public void print(Dataset<Row> result, PrintStream out) {
      Iterator<Row> rows = result.toLocalIterator();
      out.println(CsvText.line(List.of(result.columns())));
      while (rows.hasNext() && !out.checkError()) {
        out.println(
            CsvText.line(
                cells(rows.next()).map(cell -> cell == null ? "" : text(json(cell))).toList()));
      }
    }
  },

  /** One JSON object to a line. */
  JSONL {
    @Override
    public void print(Dataset<Row> result, PrintStream out) {
      Iterator<Row> rows = result.toLocalIterator();
      while (rows.hasNext() && !out.checkError()) {
        out.println(json(rows.next()));
      }
    }
  };

  private static final int TABLE_ROWS = 200;
  private static final int CELL_WIDTH = 120;

  /** Reads the setting {@code sql.format}. */
  public static ResultFormat from(Settings settings) {
    return valueOf(
        settings.choice("sql.format", List.of("table", "csv", "jsonl")).toUpperCase(Locale.ROOT));
  }

  /** Runs the query and prints its result. */
  public abstract void print(Dataset<Row> result, PrintStream out);

  private static Stream<@Nullable Object> cells(Row row) {
    return IntStream.range(0, row.length()).mapToObj(row::get);
  }

  private static String brief(@Nullable Object cell) {
    if (cell instanceof Row row
        && Arrays.equals(row.schema().fieldNames(), BandImage.TYPE.fieldNames())) {
      return "<%1$s x %1$s %2$s>".formatted(row.getAs("size"), row.getAs("dtype"));
    }
    return cell == null ? "NULL" : StringUtils.abbreviate(text(json(cell)), CELL_WIDTH);
  }

  private static String text(JsonNode value) {
    return value.isDouble()
        ? Text.number(value.asDouble())
        : value.isValueNode() ? value.asText() : value.toString();
  }

  private static JsonNode json(@Nullable Object value) {
    JsonNodeFactory nodes = Json.MAPPER.getNodeFactory();
    if (value == null) {
      return nodes.nullNode();
    } else if (value instanceof Row row) {
      ObjectNode object = nodes.objectNode();
      String[] names = row.schema().fieldNames();
      for (int i = 0; i < names.length; i++) {
        // A query may give two columns one name.
        object.set(object.has(names[i]) ? names[i] + "_" + (i + 1) : names[i], json(row.get(i)));
      }
      return object;
    } else if (value instanceof scala.collection.Map<?, ?> map) {
      SortedMap<String, JsonNode> entries = new TreeMap<>();
      JavaConverters.mapAsJavaMap(map)
          .forEach((key, item) -> entries.put(text(json(key)), json(item)));
      return nodes.objectNode().setAll(entries);
    } else if (value instanceof scala.collection.Seq<?> items) {
      ArrayNode array = nodes.arrayNode();
      JavaConverters.seqAsJavaList(items).forEach(item -> array.add(json(item)));
      return array;
    }
    return scalar(nodes, value);
  }

  private static JsonNode scalar(JsonNodeFactory nodes, Object value) {
    if (value instanceof Double number) {
      return nodes.numberNode(number);
    } else if (value instanceof Number || value instanceof Boolean || value instanceof byte[]) {
      return Json.MAPPER.valueToTree(value);
    } else if (value instanceof Timestamp time) {
      return nodes.textNode(time.toInstant().toString());
    } else if (value instanceof GridCoverage2D raster) {
      return nodes.textNode(
          "<raster "
              + raster.getRenderedImage().getWidth()
              + " x "
              + raster.getRenderedImage().getHeight()
              + ">");
    }
    return nodes.textNode(value.toString());
  }
}
