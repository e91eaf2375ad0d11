package org.landloom.scene.sensor;

import java.io.Serializable;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.run.ReferenceTable;

/**
 * What a kind of band measures and how it is usually stored: a row of {@code sensor-bands.tsv}.
 * {@link BandNames} finds it.
 *
 * @param name as its column is called, such as {@code B04} for Sentinel-2 and {@code red} for
 *     others
 * @param commonName the same for all sensors, such as {@code red}
 * @param metres the native size of a pixel, or 0 where only the file tells
 * @param scaling of its whole numbers, if the sensor has a usual one
 * @param clearMax the largest stored value that the ground can give
 * @param flags what the values of a quality band mean
 */
public record SensorBand(
    Sensor sensor,
    String name,
    String commonName,
    Kind kind,
    int metres,
    @Nullable Scaling scaling,
    ValidValues valid,
    double clearMax,
    @Nullable QualityFlags flags)
    implements Serializable {
  /** The common name of every quality band. */
  public static final String QUALITY = "quality";

  /** The name of the band with the day of the year on which each pixel was taken. */
  public static final String DAY = "doy";

  /** The name of a file's only band, if nothing tells what it is. */
  public static final String UNNAMED = "value";

  /** What the values are. */
  public enum Kind {
    /** Measured light. */
    SPECTRAL,
    /** A quantity that was computed from it, such as NDVI. */
    INDEX,
    QUALITY,
    DAY,
    /** True colour, in three channels. */
    PICTURE,
    /** Any other that can be asked for. */
    OTHER,
    /** A file that belongs to a scene and is never read. */
    UNUSED
  }

  static SensorBand of(Sensor sensor, ReferenceTable.Line row) {
    Kind kind = row.choice("kind", Kind.class);
    String name = row.text("name");
    return new SensorBand(
        sensor,
        name,
        kind == Kind.QUALITY ? QUALITY : StringUtils.defaultIfEmpty(row.text("common_name"), name),
        kind,
        (int) row.number("metres", 0),
        row.text("scale").isEmpty()
            ? null
            : new Scaling(row.number("scale", 1), row.number("offset", 0)),
        new ValidValues(
            row.number("min", ValidValues.ALL.min()),
            Math.min(
                row.number("max", ValidValues.ALL.max()),
                row.number("saturated", Double.POSITIVE_INFINITY) - 1),
            Double.NaN,
            row.number("fill", Double.NaN)),
        row.number("clear_max", ValidValues.ALL.max()),
        kind == Kind.QUALITY ? QualityFlags.of(name) : null);
  }

  /** Returns the same band on another satellite with this instrument. */
  SensorBand on(Sensor other) {
    return new SensorBand(other, name, commonName, kind, metres, scaling, valid, clearMax, flags);
  }

  /** Returns this with other flags. */
  public SensorBand flagged(QualityFlags other) {
    return new SensorBand(sensor, name, commonName, kind, metres, scaling, valid, clearMax, other);
  }

  /** Tells whether the band is measured light, rather than derived from it. */
  public boolean isSpectral() {
    return kind == Kind.SPECTRAL;
  }

  /** Tells whether it is reflectance or an index, which a scale and an offset belong to. */
  public boolean isMeasure() {
    return kind == Kind.SPECTRAL || kind == Kind.INDEX;
  }

  /**
   * Tells whether this is the band that a user means by a name. A common name fits the band of any
   * sensor, and a band of no known sensor fits any sensor's name for it, but one sensor's name
   * never fits another's band.
   */
  public boolean answersTo(String wanted) {
    return name.equals(wanted)
        || commonName.equals(wanted)
        || (BandNames.isNumbered(wanted)
            && BandNames.of(sensor, wanted)
                .filter(own -> own.commonName.equals(commonName))
                .isPresent())
        || (!sensor.isKnown()
            && BandNames.column(wanted)
                .filter(other -> other.commonName.equals(commonName))
                .isPresent());
  }
}
