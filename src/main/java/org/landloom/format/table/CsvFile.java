package org.landloom.format.table;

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
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Dates;
import org.landloom.run.Journal;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Storage;
import org.landloom.storage.TextDecoding;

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

  /** How far below the header a row may still be one of units. */
  private static final int UNIT_ROWS = 3;

  /** A range of whole lines. */
  public record Part(long start, long end) implements Serializable {}

  private final Path path;
  private final List<String> titles;
  private final List<String> header;
  private final char separator;
  private final int headerLine;
  private final boolean guessed;

  private CsvFile(Path path, List<String> titles, char separator, int headerLine, boolean guessed) {
    this.guessed = guessed;
    this.path = path;
    this.titles = titles;
    this.header = titles.stream().map(title -> title.toLowerCase(Locale.ROOT)).toList();
    this.separator = separator;
    this.headerLine = headerLine;
  }

  /** Finds the header with the {@code required} columns, given in lower case. */
  public static CsvFile open(Storage storage, Path path, List<String> required) {
    return open(
        storage,
        path,
        names -> required.stream().allMatch(name -> Collections.frequency(names, name) == 1),
        "each of the columns " + String.join(",", required) + " once");
  }

  /**
   * Finds the first line whose names, in lower case, fit. {@code needs} says in words what fits.
   */
  public static CsvFile open(
      Storage storage, Path path, Predicate<List<String>> fits, String needs) {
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
        List<String> titles =
            Stream.ofNullable(cells).flatMap(Stream::of).map(String::strip).toList();
        CsvFile file = new CsvFile(path, titles, separator, line + 1, guessed);
        if (fits.test(file.header)) {
          return file;
        }
      }
    }
    throw new BadInputException(
        "%s needs a header with %s, but starts with '%s'."
            .formatted(
                Storage.display(path),
                needs,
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

  /** Says so if the file's start is not Unicode. */
  public void warnOfGuesses(Journal journal) {
    if (guessed) {
      journal.warn(
          shown()
              + " is not UTF-8, and is read as Windows-1252. If names look wrong, save it as"
              + " UTF-8.");
    }
  }

  /** Returns what to call it in messages. */
  public String shown() {
    return Storage.display(path);
  }

  /** Returns the names of the columns, in lower case. */
  public List<String> columns() {
    return header;
  }

  /** Returns a column's name as the file writes it. */
  public String title(String column) {
    return titles.get(header.indexOf(column));
  }

  /** Returns the first of some columns that the file has, and throws if it has that one twice. */
  public Optional<String> first(List<String> candidates) {
    Optional<String> found = candidates.stream().filter(header::contains).findFirst();
    if (found.isPresent() && Collections.frequency(header, found.get()) > 1) {
      throw new BadInputException(
          shown() + " has the column " + found.get() + " twice. Rename one.");
    }
    return found;
  }

  /** Returns a column that the user chose with {@code flag}, or throws. */
  public String required(String column, String flag) {
    return first(List.of(column.toLowerCase(Locale.ROOT)))
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s has no column %s. Choose with %s from: %s."
                        .formatted(shown(), column, flag, String.join(", ", titles))));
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
          long own = line;
          Supplier<String> place = () -> place(source, part, own);
          try {
            results.add(convert.apply(new CsvRow(header, cells, separator != ',', place)));
          } catch (BadInputException e) {
            throw part.start() == 0 && line <= headerLine + UNIT_ROWS && isUnits(cells)
                ? units(place.get(), cells, e)
                : e;
          }
        }
      }
    } catch (TextParsingException e) {
      throw new BadInputException(
          Storage.display(path) + " is not valid CSV: " + Causes.reason(e), e);
    }
  }

  /** Units hold no date, and no number but the 1 that stands for a pure ratio. */
  private static boolean isUnits(String[] cells) {
    return Stream.of(cells)
        .map(String::strip)
        .noneMatch(
            cell ->
                cell.matches("(?!1$)[-+]?[.,]?\\d[\\d.,]*([eE][-+]?\\d+)?|\\d+[-/.]\\d+[-/.]\\d+.*")
                    || Dates.parse(cell).isPresent());
  }

  private BadInputException units(String place, String[] cells, BadInputException cause) {
    return new BadInputException(
        "%s: '%s' looks like a row of units, since it holds no values. Delete that line, or move it above the header."
            .formatted(
                place, StringUtils.abbreviate(String.join(String.valueOf(separator), cells), 80)),
        cause);
  }

  /** Converts each data row of a file that is small enough for one JVM. */
  public <T> List<T> readAll(Storage storage, Function<CsvRow, T> convert) {
    return parts(storage, 16 << 20).stream()
        .flatMap(part -> read(storage, part, convert).stream())
        .toList();
  }

  /** Returns where the day stands in a column's dates, as far as any of them tells. */
  public Dates.Order dateOrder(Storage storage, String column) {
    return parts(storage, 1 << 20).stream()
        .map(part -> Dates.order(Set.copyOf(read(storage, part, row -> row.optionalText(column)))))
        .filter(order -> order != Dates.Order.UNKNOWN)
        .findFirst()
        .orElse(Dates.Order.UNKNOWN);
  }

  private static String place(ByteSource source, Part part, long line) {
    long before = 0;
    for (long position = 0; position < part.start(); position += HEAD_BYTES) {
      for (byte b : source.read(position, Math.min(HEAD_BYTES, part.start() - position))) {
        before += b == '\n' ? 1 : 0;
      }
    }
    return source.name() + ", line " + (before + line);
  }
}
