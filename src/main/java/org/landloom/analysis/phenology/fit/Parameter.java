package org.landloom.analysis.phenology.fit;

import java.util.List;
import java.util.Locale;
import org.landloom.run.Text;

/** What is measured of a season: TIMESAT's 13 values in its order, and two on the fit. */
public enum Parameter {
  START("day of the year"),
  END("day of the year"),
  LENGTH("days"),
  BASE("index"),
  MID("day of the year"),
  PEAK("index"),
  AMPLITUDE("index"),
  LEFT_RATE("index a day"),
  RIGHT_RATE("index a day"),
  LARGE_INTEGRAL("index x days"),
  SMALL_INTEGRAL("index x days"),
  START_VALUE("index"),
  END_VALUE("index"),
  RMSE("index"),
  GOOD_SAMPLES("samples");

  /** All, in order. */
  public static final List<Parameter> ALL = List.of(values());

  /** Those that TIMESAT has. */
  public static final List<Parameter> TIMESAT = ALL.subList(0, 13);

  private final String unit;

  Parameter(String unit) {
    this.unit = unit;
  }

  /** Returns the name of its column and its band. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns its unit in a dated series. */
  public String unit() {
    return unit;
  }

  /** Returns its place in {@link #ALL}. */
  @SuppressWarnings("EnumOrdinal") // The order is that of TIMESAT's files.
  public int position() {
    return ordinal();
  }

  /** Writes a value for people, with {@code extra} decimals more than usual. */
  public String format(double value, int extra) {
    return Text.fixed(
        value, extra + (unit.equals("index") ? 3 : unit.equals("index a day") ? 5 : 1));
  }

  /** Tells whether it is a point in time. */
  public boolean isTime() {
    return this == START || this == END || this == MID;
  }
}
