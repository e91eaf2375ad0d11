package org.landloom.format;

import java.util.HashMap;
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
