package org.landloom.scene;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a product says about its own making. Plain GeoTIFFs say little of it.
 *
 * @param tile the MGRS tile, such as 29UNU, or Landsat's path and row
 * @param level L1C, L2A, or Landsat's such as L2SP
 * @param baseline the processing baseline, such as 04.00
 * @param sourceL1c the identifier of the L1C granule that an L2A product was made from
 */
public record Acquisition(
    @Nullable String tile,
    @Nullable Instant sensingTime,
    @Nullable String level,
    @Nullable String baseline,
    @Nullable String sourceL1c)
    implements Serializable {
  private static final Pattern TILE =
      Pattern.compile("(?<![A-Za-z\\d])T?(\\d\\d[C-X][A-Z]{2})(?![A-Za-z\\d])");
  private static final Pattern TIME =
      Pattern.compile(
          "(?<!\\d)(20\\d\\d)-?(0[1-9]|1[0-2])-?([0-3]\\d)(?:T([0-2]\\d)([0-5]\\d)([0-5]\\d))?(?!\\d)");

  private static final Pattern DAY_OF_YEAR_AND_TIME =
      Pattern.compile("(?<!\\d)20\\d{5}T\\d{6}(?!\\d)");

  /**
   * Takes what it can from a file name: a tile, a date with or without time, level and baseline.
   */
  public static Acquisition fromName(String name) {
    Matcher tile = TILE.matcher(name);
    Matcher level = Pattern.compile("MSI(L1C|L2A)_").matcher(name);
    Matcher baseline = Pattern.compile("_N(\\d\\d)(\\d\\d)_").matcher(name);
    return new Acquisition(
        tile.find() ? tile.group(1) : null,
        time(name),
        level.find() ? level.group(1) : null,
        baseline.find() ? baseline.group(1) + "." + baseline.group(2) : null,
        null);
  }

  /** Returns this on a day in UTC. The time of day stays only if the day does. */
  public Acquisition on(LocalDate day) {
    return sensingTime != null && LocalDate.ofInstant(sensingTime, ZoneOffset.UTC).equals(day)
        ? this
        : new Acquisition(
            tile, day.atStartOfDay().toInstant(ZoneOffset.UTC), level, baseline, sourceL1c);
  }

  /** Returns this without a time. */
  public Acquisition undated() {
    return new Acquisition(tile, null, level, baseline, sourceL1c);
  }

  private static @Nullable Instant time(String name) {
    Matcher time = TIME.matcher(name);
    Matcher ordinal = DAY_OF_YEAR_AND_TIME.matcher(name);
    boolean byDayOfYear = ordinal.find();
    if (!byDayOfYear && !time.find()) {
      return null;
    }
    IntUnaryOperator part =
        group -> time.group(group) == null ? 0 : Integer.parseInt(time.group(group));
    try {
      if (byDayOfYear) {
        return LocalDateTime.parse(
                ordinal.group(), DateTimeFormatter.ofPattern("uuuuDDD'T'HHmmss", Locale.ROOT))
            .toInstant(ZoneOffset.UTC);
      }
      return LocalDate.of(part.applyAsInt(1), part.applyAsInt(2), part.applyAsInt(3))
          .atTime(part.applyAsInt(4), part.applyAsInt(5), part.applyAsInt(6))
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      return null;
    }
  }
}
