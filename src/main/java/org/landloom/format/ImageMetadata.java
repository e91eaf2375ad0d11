package org.landloom.format;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.landloom.run.BadInputException;

/**
 * What a file says of its image and of each channel, as named items in the way of GDAL. Letter case
 * does not count in names. Channels count from 0.
 */
public final class ImageMetadata {
  /** Stands for the whole image in place of a channel. */
  public static final int IMAGE = -1;

  /** A channel's name. */
  public static final String DESCRIPTION = "description";

  /** With {@link #OFFSET}: value x scale + offset is the physical quantity. */
  public static final String SCALE = "scale";

  /** See {@link #SCALE}. */
  public static final String OFFSET = "offset";

  /** The value of missing pixels. */
  public static final String NO_DATA = "nodatavalue";

  /** What a channel shows, such as "alpha". */
  public static final String COLOUR = "colorinterp";

  /** Followed by a pixel's value: the name of that class. */
  public static final String CATEGORY = "category.";

  /** Followed by a pixel's value: its {@link #colour}. */
  public static final String PALETTE = "palette.";

  private record Item(int channel, String name) {}

  private final String file;
  private final Map<Item, String> items = new HashMap<>();

  /** Starts without items; {@code file} is for messages. */
  public ImageMetadata(String file) {
    this.file = file;
  }

  /** Sets an item, unless its text is blank. */
  public void put(int channel, String name, String text) {
    if (!text.isBlank()) {
      items.put(new Item(channel, name.toLowerCase(Locale.ROOT)), text.strip());
    }
  }

  /** Sets all items of another, over its own. */
  public void putAll(ImageMetadata other) {
    items.putAll(other.items);
  }

  /** Returns an item of one channel, or of the {@link #IMAGE}. */
  public Optional<String> text(int channel, String name) {
    return Optional.ofNullable(items.get(new Item(channel, name.toLowerCase(Locale.ROOT))));
  }

  /**
   * Returns an item that must be one number if it is there, or throws {@link BadInputException}.
   */
  public Optional<Double> number(int channel, String name) {
    return text(channel, name)
        .map(
            text ->
                parse(text)
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                "%s has '%s' as its %s, which is no number. Correct it, or export the image again."
                                    .formatted(file, text, name))));
  }

  /** Returns a channel's no-data value, else the image's, else NaN. */
  public double noData(int channel) {
    return number(channel, NO_DATA).or(() -> number(IMAGE, NO_DATA)).orElse(Double.NaN);
  }

  /** Returns a channel's items of {@link #CATEGORY} or {@link #PALETTE}, by the pixel's value. */
  public Map<String, String> byCode(int channel, String kind) {
    Map<String, String> found = new HashMap<>();
    items.forEach(
        (item, text) -> {
          if (item.channel == channel
              && item.name.startsWith(kind)
              && item.name.matches("\\w+\\.-?\\d{1,18}")) {
            found.put(item.name.substring(kind.length()), text);
          }
        });
    found.values().removeIf(text -> kind.equals(PALETTE) && !text.matches("#\\p{XDigit}{6}"));
    return found;
  }

  /**
   * Returns the names of a channel's classes by their codes: its categories, or else CF's flags.
   */
  public Map<String, String> categories(int channel) {
    Map<String, String> names = byCode(channel, CATEGORY);
    double[] values =
        numbers(text(channel, "flag_values").or(() -> text(IMAGE, "flag_values")).orElse(""));
    String[] meanings =
        StringUtils.split(
            text(channel, "flag_meanings").or(() -> text(IMAGE, "flag_meanings")).orElse(""));
    for (int i = 0; i < values.length && values.length == meanings.length; i++) {
      names.putIfAbsent(Long.toString((long) values[i]), meanings[i]);
    }
    return names;
  }

  /** Writes a colour as {@code #rrggbb}. */
  public static String colour(int red, int green, int blue) {
    return "#" + HexFormat.of().formatHex(new byte[] {(byte) red, (byte) green, (byte) blue});
  }

  /** Returns the numbers in a list, as in {@code {0,250}}. Other words are passed over. */
  public static double[] numbers(String list) {
    return Stream.of(StringUtils.split(list, "{}[](),; \t\r\n"))
        .flatMap(word -> parse(word).stream())
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private static Optional<Double> parse(String text) {
    try {
      return Optional.of(
          Double.valueOf(
              text.replaceFirst("(?i)^-?nan$", "NaN")
                  .replaceFirst("(?i)inf(inity)?$", "Infinity")));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }
}
