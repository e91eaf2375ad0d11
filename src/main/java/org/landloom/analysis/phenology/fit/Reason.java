package org.landloom.analysis.phenology.fit;

import java.util.List;
import java.util.Locale;

/** Why a year has no season. The codes are stored in rasters. */
public enum Reason {
  /** It has one. */
  OK(0),
  /** No sample is valid. */
  NO_DATA(1),
  /** The valid samples span less than half a year. */
  TOO_SHORT(2),
  /** The series has under 8 valid samples, or the season under 5. */
  TOO_FEW_SAMPLES(3),
  /** No yearly cycle and no peak stands out from the noise. */
  FLAT(4),
  /** Other years have a peak, and this one has none. */
  NO_PEAK(5),
  /** The series begins or ends within the season. */
  INCOMPLETE(6),
  /** The start or the end lies in a long gap. */
  GAP(7),
  /** The amplitude is under the cutoff. */
  LOW_AMPLITUDE(8),
  /** The curve does not cross the absolute level on both sides. */
  LEVEL_NOT_CROSSED(9),
  /** It would last over 15 months, so the winter between two seasons was not seen. */
  TOO_LONG(10);

  private static final List<Reason> ALL = List.of(values());

  private final int code;

  Reason(int code) {
    this.code = code;
  }

  /** Returns the reason with a {@link #code}. */
  public static Reason of(int code) {
    return ALL.get(code);
  }

  /** Returns its value in rasters. */
  public int code() {
    return code;
  }

  /** Returns its name in tables. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
