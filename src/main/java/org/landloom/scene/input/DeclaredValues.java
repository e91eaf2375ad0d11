package org.landloom.scene.input;

import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.landloom.grid.SampleType;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.scene.sensor.ValidValues;

/**
 * What a file's attributes say of a band's values, in the words of the CF conventions, which NetCDF
 * and HDF files use and GDAL copies into GeoTIFFs.
 *
 * @param unsigned true if whole numbers below 0 stand for the upper half of an unsigned type
 * @param attribute gives an attribute's numbers; none if it is absent
 */
record DeclaredValues(SampleType type, boolean unsigned, Function<String, double[]> attribute) {
  /** No index or reflectance is stored in steps this large, so such a scale is a divisor. */
  private static final double LEAST_DIVISOR = 100;

  private static final double LEAST_STORED_OFFSET = 100;

  /** Limits within this are reflectances or indices. */
  private static final double PHYSICAL = 2;

  /** The share of a step by which a limit in float32 may miss its whole number. */
  private static final double ROUNDING = 0.01;

  private record Range(double min, double max) {}

  private double first(String name, double otherwise) {
    return DoubleStream.of(attribute.apply(name))
        .filter(value -> !Double.isNaN(value))
        .findFirst()
        .orElse(otherwise);
  }

  /** Returns the scaling of the attributes, or {@link Scaling#NONE}. */
  Scaling scaling() {
    return meant(new Scaling(first("scale_factor", 1), first("add_offset", 0)));
  }

  /**
   * Returns what a scaling with a divisor stands for. MODIS means (value - offset) / 10000, and ESA
   * (value + offset) / 10000. Both make room for negative values, so the offset always lowers.
   */
  static Scaling meant(Scaling declared) {
    if (declared.scale() < LEAST_DIVISOR) {
      return declared;
    }
    double offset = declared.offset();
    return new Scaling(
        1 / declared.scale(), Math.abs(offset) < 1 ? offset : -Math.abs(offset) / declared.scale());
  }

  /**
   * No reflectance has an offset of hundreds, so a spectral band's counts in stored values. If it
   * comes without a scale, that is the sensor's.
   */
  static Scaling ofBand(Scaling declared, SensorBand band) {
    Scaling usual = band.scaling();
    double scale = declared.scale() == 1 && usual != null ? usual.scale() : declared.scale();
    return band.isSpectral() && Math.abs(declared.offset()) >= LEAST_STORED_OFFSET && scale < 1
        ? new Scaling(scale, -Math.abs(declared.offset()) / (1 / scale))
        : declared;
  }

  /** Returns an attribute that holds stored values. */
  private double[] values(String name) {
    double turn =
        unsigned && (type == SampleType.UINT8 || type == SampleType.UINT16)
            ? type.spareValue() + 1
            : 0;
    return DoubleStream.of(attribute.apply(name))
        .filter(value -> !Double.isNaN(value))
        .map(value -> value < 0 && value == Math.rint(value) ? value + turn : value)
        .toArray();
  }

  /** Narrows a measure's valid values by its range, and by the codes that are stored among them. */
  ValidValues narrow(ValidValues known, Scaling scaling) {
    Range range = range(scaling);
    return (range.min < range.max
            ? known.within(type.asStored(range.min), type.asStored(range.max))
            : known)
        .withoutCodes(
            codes()
                .map(
                    code ->
                        type.isFloating() || code == Math.rint(code) ? code : packed(code, scaling))
                .filter(type::holds)
                .map(type::asStored)
                .boxed()
                .toList());
  }

  /** The same for floats that the attributes' scaling has been applied to already. */
  ValidValues narrowUnpacked(ValidValues known) {
    Scaling scaling = scaling();
    Range range = range(scaling);
    // Half a step allows for the rounding of floats.
    double from = scaling.apply(range.min - 0.5);
    double to = scaling.apply(range.max + 0.5);
    return (range.min < range.max ? known.within(Math.min(from, to), Math.max(from, to)) : known)
        .withoutCodes(
            codes()
                .map(
                    code ->
                        type.asStored(
                            (code == Math.rint(code) ? code : packed(code, scaling))
                                    * scaling.scale()
                                + scaling.offset()))
                .boxed()
                .toList());
  }

  private DoubleStream codes() {
    return Stream.of("_FillValue", "missing_value", "flag_values")
        .flatMapToDouble(name -> DoubleStream.of(values(name)));
  }

  /** Returns the stored value of a quantity, as a whole number if it is that but for rounding. */
  private static double packed(double quantity, Scaling scaling) {
    double value = (quantity - scaling.offset()) / scaling.scale();
    return Math.abs(value - Math.rint(value)) < ROUNDING ? Math.rint(value) : value;
  }

  /** The conventions ask for stored values as limits, but some makers give the scaled ones. */
  private Range range(Scaling scaling) {
    double[] both = values("valid_range");
    double min =
        both.length == 2
            ? both[0]
            : DoubleStream.of(values("valid_min")).findFirst().orElse(Double.NEGATIVE_INFINITY);
    double max =
        both.length == 2
            ? both[1]
            : DoubleStream.of(values("valid_max")).findFirst().orElse(Double.POSITIVE_INFINITY);
    double[] limits = DoubleStream.of(min, max).filter(Double::isFinite).toArray();
    boolean fraction =
        !type.isFloating() && DoubleStream.of(limits).anyMatch(limit -> limit != Math.rint(limit));
    boolean small = DoubleStream.of(limits).allMatch(limit -> Math.abs(limit) <= PHYSICAL);
    if (scaling.scale() == 0 || Math.abs(scaling.scale()) >= 1 || !(fraction || small)) {
      return new Range(min, max);
    }
    double from = packed(scaling.scale() > 0 ? min : max, scaling);
    double to = packed(scaling.scale() > 0 ? max : min, scaling);
    if (fraction || Double.isFinite(max)) {
      return new Range(from, to);
    }
    // A lone minimum of -1, 0 or 1 can be either, so only what both rule out is missing.
    return new Range(Math.min(min, from), max);
  }
}
