package org.landloom.analysis.phenology.fit;

import java.io.Serializable;
import java.time.LocalDate;

/**
 * What the times of a series mean: days since 1970, or TIMESAT's sample numbers from 1.
 *
 * @param year the length of a year
 */
public record Clock(double year, boolean dated) implements Serializable {
  /** Days since 1970. */
  public static final Clock DAYS = new Clock(365.2425, true);

  /** Returns the clock of an undated series, whose years count from 1. */
  public static Clock ofSamples(int perYear) {
    return new Clock(perYear, false);
  }

  /**
   * Returns the time of an acquisition, given its day of the year and the time of its composite. A
   * December composite can hold a day of January. A day outside 1..366 leaves the composite's time.
   */
  public static double acquired(double composite, double dayOfYear) {
    if (!(dayOfYear >= 1 && dayOfYear <= 366)) {
      return composite;
    }
    int year = DAYS.yearOf(composite);
    double time = DAYS.firstOf(year) + dayOfYear - 1;
    return Math.abs(time - composite) <= 183
        ? time
        : DAYS.firstOf(year + (time < composite ? 1 : -1)) + dayOfYear - 1;
  }

  /** Returns the year that holds a time. */
  public int yearOf(double time) {
    return dated
        ? LocalDate.ofEpochDay((long) Math.floor(time)).getYear()
        : (int) Math.floor((time - 1) / year) + 1;
  }

  /** Returns the first time in a year. */
  public double firstOf(int number) {
    return dated ? (double) LocalDate.of(number, 1, 1).toEpochDay() : (number - 1) * year + 1;
  }

  /** Returns the time that a season of this year reports as 0: the last day of the year before. */
  public double zeroOf(int number) {
    return dated ? firstOf(number) - 1 : 0;
  }
}
