package org.landloom.run;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Numbers and durations as people read them, the same in every locale. */
public final class Text {
  private Text() {}

  /** Writes a number without exponent or needless zeros: 10, 0.25. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Writes a number with so many decimals, and NaN as nothing. */
  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        : "";
  }

  /** Writes a number with the seven digits of a float, and NaN as nothing. */
  public static String significant(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(7)).stripTrailingZeros().toPlainString()
        : "";
  }

  /** Writes a count with thousands separators: 8,281. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** Writes a count with its noun: 1 polygon, 2 polygons, 3 patches, 4 classes. */
  public static String count(long value, String noun) {
    String ending = noun.endsWith("ch") || noun.endsWith("s") ? "es" : "s";
    return count(value) + " " + noun + (value == 1 ? "" : ending);
  }

  /** Writes a size in powers of 1000: 950 B, 1.2 MB. */
  public static String bytes(long bytes) {
    int power = bytes < 1000 ? 0 : (int) Math.min(4, Math.log10((double) bytes) / 3);
    return power == 0
        ? bytes + " B"
        : String.format(
            Locale.ROOT, "%.1f %sB", bytes / Math.pow(1000, power), " kMGT".charAt(power));
  }

  /** Writes a duration: 4.2 s, 3 min 05 s, 2 h 10 min. */
  public static String duration(Duration duration) {
    if (duration.toHours() > 0) {
      return String.format(
          Locale.ROOT, "%d h %02d min", duration.toHours(), duration.toMinutesPart());
    }
    if (duration.toSeconds() >= 100) {
      return String.format(
          Locale.ROOT, "%d min %02d s", duration.toMinutes(), duration.toSecondsPart());
    }
    return String.format(Locale.ROOT, "%.1f s", duration.toMillis() / 1000.0);
  }

  /** Returns the name that a mistyped one most likely stands for. */
  public static Optional<String> nearest(String typed, Collection<String> names) {
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    return names.stream().sorted().min(Comparator.comparing(name -> distance.apply(typed, name)));
  }

  /** Replaces control characters, so that text from a file cannot drive the terminal. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
