package org.landloom.format.table;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;

/** One data row of a {@link CsvFile}, whose errors name the file and the line. */
public final class CsvRow {
  private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null", "none");

  private final List<String> header;
  private final String[] cells;
  private final boolean decimalComma;
  private final Supplier<String> place;

  CsvRow(List<String> header, String[] cells, boolean decimalComma, Supplier<String> place) {
    this.header = header;
    this.cells = cells;
    this.decimalComma = decimalComma;
    this.place = place;
    for (int extra = header.size(); extra < cells.length; extra++) {
      if (!cells[extra].isBlank()) {
        throw wrong("it has more fields than the header; quote values that hold the separator");
      }
    }
  }

  /** Tells whether a text is how R, pandas or a spreadsheet writes a missing value. */
  public static boolean isMissing(String text) {
    return MISSING.contains(text.strip().toLowerCase(Locale.ROOT));
  }

  /** Returns a column's text, which may be empty. */
  public String optionalText(String column) {
    int index = header.indexOf(column);
    return index < 0 || index >= cells.length ? "" : cells[index];
  }

  /** Returns a required column's text. */
  public String text(String column) {
    String text = optionalText(column);
    if (text.isBlank()) {
      throw wrong(column + " is empty");
    }
    return text;
  }

  /** Returns a required column's finite number. */
  public double number(String column) {
    String text = text(column).strip();
    String plain = decimalComma ? text.replace(',', '.') : text;
    // Java would also take "1d" and "1f" for numbers.
    double value =
        plain.charAt(plain.length() - 1) > '9'
            ? Double.NaN
            : NumberUtils.toDouble(plain, Double.NaN);
    if (!Double.isFinite(value)) {
      throw wrong("%s is '%s', not a plain number like 12.5".formatted(column, text));
    }
    return value;
  }

  /** Returns a column's number, or NaN if it {@link #isMissing}. */
  public double optionalNumber(String column) {
    return isMissing(optionalText(column)) ? Double.NaN : number(column);
  }

  /** Returns a required column's date, given the {@link CsvFile#dateOrder}. */
  public LocalDate date(String column, Dates.Order order) {
    String text = text(column);
    return Dates.parse(text, order)
        .orElseThrow(
            () ->
                wrong(
                    "%s is '%s', which is no date or could mean two; write it like 2020-03-08"
                        .formatted(column, text)));
  }

  /** Returns the error for this row. */
  public BadInputException wrong(String problem) {
    return new BadInputException(place.get() + ": " + problem);
  }
}
