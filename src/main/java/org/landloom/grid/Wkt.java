package org.landloom.grid;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An element of well-known text, of either version. What is malformed or missing throws {@link
 * IllegalArgumentException}.
 *
 * @param keyword in upper case
 * @param values texts, numbers and elements. A bare word, such as EAST, is an element without
 *     values.
 */
public record Wkt(String keyword, List<Object> values) {
  private static final int MAX_DEPTH = 20;
  private static final Pattern TOKEN =
      Pattern.compile("\\G\\s*+(\"(?:[^\"]++|\"\")*+\"|[\\[\\](),]|[^\\s\\[\\](),\"]++)");

  /** Returns an element. The members of a list among the values are added one by one. */
  public static Wkt of(String keyword, Object... values) {
    return new Wkt(
        keyword,
        Stream.of(values)
            .<Object>flatMap(
                value -> value instanceof List<?> all ? all.stream() : Stream.of(value))
            .toList());
  }

  /** Reads the elements of a text. There are two in ESRI's form of a compound system. */
  public static List<Wkt> parse(String text) {
    List<Wkt> all = new Wkt("", read(TOKEN.matcher(text), 0)).all(".*");
    if (all.isEmpty() || all.get(0).values.isEmpty()) {
      throw new IllegalArgumentException("it is not an EPSG or ESRI code, WKT or PROJJSON");
    }
    return all;
  }

  private static List<Object> read(Matcher tokens, int depth) {
    List<Object> values = new ArrayList<>();
    while (tokens.find()) {
      String token = tokens.group(1);
      if (token.equals("]") || token.equals(")")) {
        return values;
      } else if (token.equals("[") || token.equals("(")) {
        int last = values.size() - 1;
        if (depth == MAX_DEPTH || last < 0 || !(values.get(last) instanceof Wkt word)) {
          throw new IllegalArgumentException("its WKT is malformed");
        }
        values.set(last, new Wkt(word.keyword, read(tokens, depth + 1)));
      } else if (token.startsWith("\"")) {
        values.add(token.substring(1, token.length() - 1).replace("\"\"", "'"));
      } else if (token.matches("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d{1,2})?")) {
        values.add(Double.valueOf(token));
      } else if (!token.equals(",")) {
        values.add(of(token.toUpperCase(Locale.ROOT)));
      }
    }
    if (depth > 0) {
      throw new IllegalArgumentException("its WKT is cut off");
    }
    return values;
  }

  /** Tells whether the keyword matches a regular expression. */
  boolean is(String keywords) {
    return keyword.matches(keywords);
  }

  /** Returns the children whose keywords match a regular expression. */
  public List<Wkt> all(String keywords) {
    return values.stream()
        .flatMap(value -> value instanceof Wkt child ? Stream.of(child) : Stream.empty())
        .filter(child -> child.is(keywords))
        .toList();
  }

  /** Returns the first such child, if there is one. */
  public Optional<Wkt> find(String keywords) {
    return all(keywords).stream().findFirst();
  }

  /** Returns the first such child. */
  public Wkt get(String keywords) {
    return find(keywords).orElseThrow(() -> lacks(keywords.replaceFirst("\\|.*", "")));
  }

  /** Returns the first value as text. */
  public String name() {
    return text(0);
  }

  String text(int index) {
    return index < values.size() ? plain(values.get(index)) : "";
  }

  /** Returns a value that must be a number. */
  public double number(int index) {
    if (index < values.size() && values.get(index) instanceof Number number) {
      return number.doubleValue();
    }
    throw lacks("a number");
  }

  private IllegalArgumentException lacks(String part) {
    return new IllegalArgumentException("its " + keyword + " lacks " + part);
  }

  /** Returns the EPSG code of this element itself, and not of a part. */
  OptionalInt epsg() {
    return all("ID|AUTHORITY").stream()
        .filter(id -> id.name().equalsIgnoreCase("EPSG") && id.text(1).matches("\\d{1,9}"))
        .mapToInt(id -> Integer.parseInt(id.text(1)))
        .findFirst();
  }

  /** Returns a copy with more values at the end. */
  public Wkt with(Object... more) {
    return of(keyword, values, of(keyword, more).values);
  }

  /** Returns a copy without some elements, at any depth. */
  Wkt without(Predicate<Wkt> unwanted) {
    return new Wkt(
        keyword,
        values.stream()
            .filter(value -> !(value instanceof Wkt child && unwanted.test(child)))
            .map(value -> value instanceof Wkt child ? child.without(unwanted) : value)
            .toList());
  }

  /** Returns a copy in which an element, at any depth, stands for those with its keyword. */
  public Wkt replacing(Wkt other) {
    return keyword.equals(other.keyword)
        ? other
        : new Wkt(
            keyword,
            values.stream()
                .map(value -> value instanceof Wkt child ? child.replacing(other) : value)
                .toList());
  }

  private static String plain(Object value) {
    return value instanceof Double number
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : value.toString();
  }

  @Override
  public String toString() {
    return values.isEmpty()
        ? keyword
        : values.stream()
            .map(
                value ->
                    value instanceof String text
                        ? '"' + text.replace('"', '\'') + '"'
                        : plain(value))
            .collect(Collectors.joining(",", keyword + "[", "]"));
  }
}
