package org.landloom.scene.input;

import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.landloom.grid.SampleType;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.ValidValues;

/**
 * What a file's attributes say of a band's values, in the words of the CF conventions, which NetCDF
 * and HDF files use and GDAL copies into GeoTIFFs.
 *
 * @param attribute gives an attribute's numbers; none if it is absent
 */
record DeclaredValues(SampleType type, Function<String, double[]> attribute) {
  /** No index or reflectance is stored in steps this large, so such a scale is a divisor. */
  private static final double LEAST_DIVISOR = 100;

  /** Limits within this are reflectances or indices. */
  private static final double PHYSICAL = 2;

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

  /** Returns what a scaling stands for. MODIS writes 10000 for (value - offset) / 10000. */
  static Scaling meant(Scaling declared) {
    return declared.scale() >= LEAST_DIVISOR
        ? new Scaling(1 / declared.scale(), 0 - declared.offset() / declared.scale())
        : declared;
  }

  /** Narrows a measure's valid values by its range, and by the codes that are stored among them. */
  ValidValues narrow(ValidValues known, Scaling scaling) {
    double[] range = attribute.apply("valid_range");
    double min = range.length == 2 ? range[0] : first("valid_min", Double.NEGATIVE_INFINITY);
    double max = range.length == 2 ? range[1] : first("valid_max", Double.POSITIVE_INFINITY);
    // The conventions ask for stored values, but some makers give the scaled ones.
    double[] limits = DoubleStream.of(min, max).filter(Double::isFinite).toArray();
    if (!type.isFloating()
        && scaling.scale() > 0
        && scaling.scale() < 1
        && (DoubleStream.of(limits).anyMatch(limit -> limit != Math.rint(limit))
            || (Double.isFinite(max)
                && DoubleStream.of(limits).allMatch(limit -> Math.abs(limit) <= PHYSICAL)))) {
      min = Math.ceil((min - scaling.offset()) / scaling.scale() - 1e-3);
      max = Math.floor((max - scaling.offset()) / scaling.scale() + 1e-3);
    }
    return (min < max ? known.within(type.asStored(min), type.asStored(max)) : known)
        .withoutCodes(
            Stream.of("_FillValue", "missing_value", "flag_values")
                .flatMapToDouble(name -> DoubleStream.of(attribute.apply(name)))
                .filter(code -> !Double.isNaN(code) && type.holds(code))
                .map(type::asStored)
                .boxed()
                .toList());
  }
}
