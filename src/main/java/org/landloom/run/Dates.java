package org.landloom.run;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Dates as people and programs write them. A date that could be read in two ways, such as
 * 03/04/2020, is read only together with others that settle the order.
 */
public final class Dates {
  /** Where the day stands in a date like 03/04/2020. */
  public enum Order {
    UNKNOWN,
    DAY_FIRST,
    MONTH_FIRST
  }

  private static final String TIME =
      "(?:[T ]\\d\\d?:?\\d\\d[\\d:.]*(?: ?[AP]M)? ?(?:Z|UTC|[+-][\\d:]+)?)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/._](\\d\\d?)[-/._](\\d\\d?)" + TIME);
  private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)" + TIME);
  private static final Pattern DAY_OF_YEAR = Pattern.compile("A?(\\d{4})[-_]?(\\d{3})");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4})" + TIME);
  private static final Pattern DAY_AND_NAME =
      Pattern.compile("(\\d\\d?)[-. ]+([A-Z]{3})[A-Z]*[-., ]+(\\d{4})");
  private static final Pattern NAME_AND_DAY =
      Pattern.compile("([A-Z]{3})[A-Z]*[. ]+(\\d\\d?)[, ]+(\\d{4})");
  private static final Pattern IN_NAME =
      Pattern.compile(
          "(?<!\\d)((?:19|20)\\d\\d(?:[-_.]\\d\\d[-_.]\\d\\d|\\d{4}(?=(?:\\d{4}|\\d{6})?(?!\\d))|[-_]?\\d{3}(?!\\d)|(?<=doy\\d{4})\\d{3}(?=\\d{6}(?!\\d))))");
  private static final List<String> MONTHS =
      Stream.of(Month.values()).map(month -> month.name().substring(0, 3)).toList();

  private Dates() {}

  /** Reads a date on its own. A time of day behind it is passed over. */
  public static Optional<LocalDate> parse(String text) {
    return parse(text, Order.UNKNOWN);
  }

  /** Reads one of several dates that are written alike. */
  public static Optional<LocalDate> parse(String text, Order order) {
    try {
      return Optional.ofNullable(read(text.strip().toUpperCase(Locale.ROOT), order))
          .filter(date -> date.getYear() >= 1900 && date.getYear() < 2200);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static @Nullable LocalDate read(String text, Order order) {
    for (Pattern pattern : List.of(YEAR_FIRST, COMPACT)) {
      Matcher date = pattern.matcher(text);
      if (date.matches()) {
        return LocalDate.of(number(date, 1), number(date, 2), number(date, 3));
      }
    }
    Matcher ordinal = DAY_OF_YEAR.matcher(text);
    Matcher dayFirst = DAY_AND_NAME.matcher(text);
    Matcher nameFirst = NAME_AND_DAY.matcher(text);
    Matcher date = YEAR_LAST.matcher(text);
    if (ordinal.matches()) {
      return LocalDate.ofYearDay(number(ordinal, 1), number(ordinal, 2));
    } else if (dayFirst.matches()) {
      return LocalDate.of(
          number(dayFirst, 3), MONTHS.indexOf(dayFirst.group(2)) + 1, number(dayFirst, 1));
    } else if (nameFirst.matches()) {
      return LocalDate.of(
          number(nameFirst, 3), MONTHS.indexOf(nameFirst.group(1)) + 1, number(nameFirst, 2));
    } else if (!date.matches()) {
      return null;
    }
    Order own = order == Order.UNKNOWN ? order(date) : order;
    if (own == Order.UNKNOWN && number(date, 1) != number(date, 3)) {
      return null;
    }
    int day = own == Order.DAY_FIRST ? 1 : 3;
    return LocalDate.of(number(date, 4), number(date, 4 - day), number(date, day));
  }

  private static int number(Matcher date, int group) {
    return Integer.parseInt(date.group(group));
  }

  private static Order order(Matcher date) {
    if (date.group(2).equals(".") || number(date, 1) > 12) {
      return Order.DAY_FIRST;
    }
    return number(date, 3) > 12 ? Order.MONTH_FIRST : Order.UNKNOWN;
  }

  /**
   * Finds the first date within a name: 2020-03-08, 20200308, or with the day of the year 2020068.
   */
  public static Optional<LocalDate> within(String name) {
    return allWithin(name).stream().findFirst();
  }

  /** Finds all dates within a name, in their order. */
  public static List<LocalDate> allWithin(String name) {
    return IN_NAME
        .matcher(name)
        .results()
        .flatMap(found -> parse(found.group(1)).stream())
        .toList();
  }

  /** Returns the order that the first telling date among some shows. */
  public static Order order(Collection<String> texts) {
    return texts.stream()
        .map(text -> YEAR_LAST.matcher(text.strip().toUpperCase(Locale.ROOT)))
        .filter(Matcher::matches)
        .map(Dates::order)
        .filter(order -> order != Order.UNKNOWN)
        .findFirst()
        .orElse(Order.UNKNOWN);
  }
}
