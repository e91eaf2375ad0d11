package org.landloom.label.legend;

import java.awt.Color;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;

/**
 * The classes of a layer, each with the value that it has in a class map. That is its code if all
 * codes are whole numbers below 65535, and else its place from 1 among the sorted codes.
 */
public final class ClassTable implements Serializable {
  /** The value of unlabelled pixels in the map of a user's layer. */
  public static final int UNLABELLED = 65_535;

  /** Whole numbers by size, and then texts. */
  public static final Comparator<String> CODE_ORDER =
      Comparator.comparing(
              ClassTable::whole, Comparator.nullsLast(Comparator.<BigInteger>naturalOrder()))
          .thenComparing(Comparator.naturalOrder());

  private static final long serialVersionUID = 1L;
  private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,40}");
  private static final double GOLDEN_ANGLE = 0.381_966;

  /**
   * A class.
   *
   * @param colour as {@code #rrggbb}
   */
  public record Row(int value, String code, String name, String colour) implements Serializable {}

  private final List<Row> rows;
  private final Map<String, Row> byCode = new HashMap<>();
  private final Map<Integer, Row> byValue = new HashMap<>();

  /** Takes classes that have their values. */
  public ClassTable(Collection<Row> rows) {
    this.rows = rows.stream().sorted(Comparator.comparingInt(Row::value)).toList();
    rows.forEach(row -> byCode.put(row.code, row));
    rows.forEach(row -> byValue.put(row.value, row));
  }

  /** Gives values to codes. One that the legend lacks is its own name, and gets a colour. */
  public static ClassTable of(Collection<String> codes, @Nullable Legend legend) {
    List<String> sorted = codes.stream().distinct().sorted(CODE_ORDER).toList();
    boolean small = sorted.stream().allMatch(ClassTable::isSmall);
    List<Row> rows = new ArrayList<>();
    for (String code : sorted) {
      int value = small ? Integer.parseInt(code) : rows.size() + 1;
      Legend.Entry entry = legend == null ? null : legend.find(code).orElse(null);
      rows.add(
          new Row(
              value,
              code,
              entry == null ? code : entry.name(),
              entry == null || entry.colour().isEmpty() ? colour(value) : entry.colour()));
    }
    return new ClassTable(rows);
  }

  /** Tells whether a code can be its own value. */
  public static boolean isSmall(String code) {
    return code.length() <= 5
        && WHOLE.matcher(code).matches()
        && Integer.parseInt(code) >= 0
        && Integer.parseInt(code) < UNLABELLED;
  }

  private static @Nullable BigInteger whole(String code) {
    return WHOLE.matcher(code).matches() ? new BigInteger(code) : null;
  }

  /** Neighbouring values get hues that lie far apart. */
  private static String colour(int value) {
    int rgb =
        Color.HSBtoRGB(
            (float) (value * GOLDEN_ANGLE % 1), 0.5f + value % 3 * 0.15f, 0.92f - value % 2 * 0.2f);
    return "#" + HexFormat.of().toHexDigits(rgb, 6);
  }

  /** Throws if a layer has more classes than a map can hold. */
  public static void checkSize(String shown, int classes) {
    if (classes >= UNLABELLED) {
      throw new BadInputException(
          shown
              + " has over 65,534 different codes, which look like ids or measurements and not"
              + " classes. Choose another field with --labels-field, or none for one class.");
    }
  }

  /** Returns the classes, sorted by value. */
  public List<Row> rows() {
    return rows;
  }

  /** Returns the class with a code, if there is one. */
  public Optional<Row> ofCode(String code) {
    return Optional.ofNullable(byCode.get(code));
  }

  /** Returns the class with a value, if there is one. */
  public Optional<Row> ofValue(int value) {
    return Optional.ofNullable(byValue.get(value));
  }

  /** Returns a code's value. A raster of small codes need not list them beforehand. */
  public int valueOf(String code) {
    Row row = byCode.get(code);
    if (row == null && !isSmall(code)) {
      throw new BadInputException(
          "A class raster has the code %s, which its maps keep for unlabelled ground. Declare it as the no-data value, or give --legend a CSV with all codes."
              .formatted(code));
    }
    return row == null ? Integer.parseInt(code) : row.value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ClassTable table && rows.equals(table.rows);
  }

  @Override
  public int hashCode() {
    return rows.hashCode();
  }
}
