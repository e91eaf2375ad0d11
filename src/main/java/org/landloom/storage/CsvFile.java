package org.landloom.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.Serializable;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;

/**
 * A user's CSV file, readable in parts by separate tasks.
 *
 * <p>Commas, semicolons, tabs or bars may separate the fields. The header is the first line that
 * has all required columns, in any case and order; lines above it and empty rows are passed over.
 * Unless commas separate the fields, numbers may have a decimal comma.
 */
public final class CsvFile implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int HEAD_BYTES = 1 << 16;

  /** A range of whole lines. */
  public record Part(long start, long end) implements Serializable {}

  private final Path path;
  private final List<String> header;
  private final char separator;
  private final int headerLine;
  private final boolean guessed;

  private CsvFile(Path path, List<String> header, char separator, int headerLine, boolean guessed) {
    this.guessed = guessed;
    this.path = path;
    this.header = header;
    this.separator = separator;
    this.headerLine = headerLine;
  }

  /** Finds the header with the {@code required} columns, given in lower case. */
  public static CsvFile open(Storage storage, Path path, List<String> required) {
    List<String> lines;
    boolean guessed;
    try (ByteSource source = storage.open(path)) {
      byte[] head = source.read(0, Math.min(HEAD_BYTES, source.size()));
      // Decoded leniently, because the head may end inside a character.
      String text = new String(head, TextDecoding.utf16(head).orElse(UTF_8));
      int invalid = text.indexOf('\uFFFD');
      guessed = invalid >= 0 && invalid < text.length() - 1;
      lines = text.replace("\uFEFF", "").lines().limit(50).toList();
    }
    for (int line = 0; line < lines.size(); line++) {
      for (char separator : new char[] {',', ';', '\t', '|'}) {
        String[] cells = parser(separator).parseLine(lines.get(line));
        List<String> names =
            Stream.ofNullable(cells)
                .flatMap(Stream::of)
                .map(cell -> cell.strip().toLowerCase(Locale.ROOT))
                .toList();
        if (required.stream().allMatch(name -> Collections.frequency(names, name) == 1)) {
          return new CsvFile(path, names, separator, line + 1, guessed);
        }
      }
    }
    throw new BadInputException(
        "%s needs a header with each of the columns %s once, but starts with '%s'."
            .formatted(
                Storage.display(path),
                String.join(",", required),
                StringUtils.abbreviate(lines.isEmpty() ? "" : lines.get(0), 80)));
  }

  private static CsvParser parser(char separator) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setNullValue("");
    settings.setEmptyValue("");
    settings.setMaxCharsPerColumn(-1);
    settings.setMaxColumns(HEAD_BYTES);
    settings.setReadInputOnSeparateThread(false);
    return new CsvParser(settings);
  }

  /** Tells whether the file's start is not Unicode, so that Windows-1252 is assumed. */
  public boolean isCodePageGuessed() {
    return guessed;
  }

  /** Divides the file at line ends into parts of about {@code bytes}. UTF-16 stays in one part. */
  public List<Part> parts(Storage storage, long bytes) {
    List<Part> parts = new ArrayList<>();
    try (ByteSource source = storage.open(path)) {
      boolean wide = TextDecoding.utf16(source.read(0, 2)).isPresent();
      for (long start = 0; start < source.size(); ) {
        long end = wide ? source.size() : rowEnd(source, start, Math.max(bytes, HEAD_BYTES));
        parts.add(new Part(start, end));
        start = end;
      }
    }
    return parts;
  }

  /** Finds the first line end, at least {@code length} after a row's start, outside quotes. */
  private static long rowEnd(ByteSource source, long start, long length) {
    boolean quoted = false;
    for (long position = start; position < source.size(); position += HEAD_BYTES) {
      byte[] block = source.read(position, Math.min(HEAD_BYTES, source.size() - position));
      for (int i = 0; i < block.length; i++) {
        quoted ^= block[i] == '"';
        if (block[i] == '\n' && !quoted && position + i >= start + length) {
          return position + i + 1;
        }
      }
    }
    return source.size();
  }

  /** Converts each data row of a part. */
  public <T> List<T> read(Storage storage, Part part, Function<CsvRow, T> convert) {
    List<T> results = new ArrayList<>();
    try (ByteSource source = storage.open(path)) {
      String text = TextDecoding.decode(source.read(part.start(), part.end() - part.start()));
      CsvParser parser = parser(separator);
      parser.beginParsing(new StringReader(text.replace("\r\n", "\n").replace('\r', '\n')));
      for (long line = 1; ; line = parser.getContext().currentLine() + 1) {
        String[] cells = parser.parseNext();
        if (cells == null) {
          return results;
        }
        boolean data = part.start() > 0 || line > headerLine;
        if (data && !StringUtils.isAllBlank(cells)) {
          results.add(convert.apply(new CsvRow(source, part, line, cells)));
        }
      }
    } catch (TextParsingException e) {
      throw new BadInputException(
          Storage.display(path) + " is not valid CSV: " + LandloomException.reason(e), e);
    }
  }

  /** One data row, whose errors name the file and the line. */
  public final class CsvRow {
    private final ByteSource source;
    private final Part part;
    private final long line;
    private final String[] cells;

    private CsvRow(ByteSource source, Part part, long line, String[] cells) {
      this.source = source;
      this.part = part;
      this.line = line;
      this.cells = cells;
      for (int extra = header.size(); extra < cells.length; extra++) {
        if (!cells[extra].isBlank()) {
          throw wrong("it has more fields than the header; quote values that hold the separator");
        }
      }
    }

    /** Returns a required column's text. */
    public String text(String column) {
      int index = header.indexOf(column);
      if (index >= cells.length || cells[index].isBlank()) {
        throw wrong(column + " is empty");
      }
      return cells[index];
    }

    /** Returns a required column's finite number. */
    public double number(String column) {
      String text = text(column).strip();
      String plain = separator == ',' ? text : text.replace(',', '.');
      // Java would also take "1d" and "1f" for numbers.
      double value =
          plain.charAt(plain.length() - 1) > '9'
              ? Double.NaN
              : NumberUtils.toDouble(plain, Double.NaN);
      if (!Double.isFinite(value)) {
        throw wrong("%s is '%s', not a plain number like 369600.5".formatted(column, text));
      }
      return value;
    }

    /** Returns the error for this row. */
    public BadInputException wrong(String problem) {
      long before = 0;
      for (long position = 0; position < part.start(); position += HEAD_BYTES) {
        for (byte b : source.read(position, Math.min(HEAD_BYTES, part.start() - position))) {
          before += b == '\n' ? 1 : 0;
        }
      }
      return new BadInputException(source.name() + ", line " + (before + line) + ": " + problem);
    }
  }
}
