package org.landloom.scene;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.landloom.format.RasterFile;
import org.landloom.grid.Frame;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.scene.sensor.ValidValues;
import org.landloom.storage.Storage;

/**
 * One band of a scene: where it is stored, and what its values mean.
 *
 * @param name its type's, unless the user asked for it by another
 * @param channels of the source: one, or three for true colour
 */
public record Band(
    String name,
    SensorBand type,
    BandSource source,
    List<Integer> channels,
    Scaling scaling,
    Origin origin,
    ValidValues valid)
    implements Serializable {
  /** Who says what the scaling is. */
  public enum Origin {
    /** The product's metadata, or the table of a sensor that never varies. */
    PRODUCT,
    /** The image's own tags. */
    FILE,
    /** Nobody: it is the sensor's usual one, or none. */
    ASSUMED,
    USER
  }

  /**
   * Describes a channel, from what its file declares and what is known of its type.
   *
   * @param declared the file's scaling; {@link Scaling#NONE} if it has none
   * @param valid the type's valid values, narrowed by the file's
   */
  public static Band of(
      SensorBand type, BandSource source, int channel, Scaling declared, ValidValues valid) {
    Sensor.Trust trust = type.sensor().scaling();
    Scaling usual =
        source.type().isFloating() && trust != Sensor.Trust.ASSUMED ? null : type.scaling();
    boolean scaled = type.kind() != SensorBand.Kind.QUALITY && type.kind() != SensorBand.Kind.DAY;
    boolean own = scaled && trust != Sensor.Trust.SENSOR && !declared.equals(Scaling.NONE);
    return new Band(
        type.name(),
        type,
        source,
        type.kind() == SensorBand.Kind.PICTURE ? List.of(0, 1, 2) : List.of(channel),
        own ? declared : requireNonNullElse(usual, Scaling.NONE),
        !scaled || (trust != Sensor.Trust.ASSUMED && (own || usual != null))
            ? Origin.PRODUCT
            : own ? Origin.FILE : Origin.ASSUMED,
        valid.storedAs(source.type()));
  }

  /** Returns the first of its channels. */
  public int channel() {
    return channels.get(0);
  }

  /** Returns where its file's pixels lie. They need not have the band's native size. */
  public Frame frame() {
    return source.frame();
  }

  /** Returns the value of missing pixels in its tiles, or NaN. */
  public double noData() {
    return valid.noData();
  }

  /** Returns the size of its pixels in metres: the sensor's, else the file's on the ground. */
  public double metres() {
    if (type.metres() > 0) {
      return type.metres();
    }
    double stored = frame().grid().cellWidth() * frame().crs().metresPerUnit();
    double ground = frame().crs().isUtm() ? stored : frame().pixelOnGround().height();
    return Math.abs(ground / stored - 1) < 0.05 ? stored : ground;
  }

  /** Opens its file. */
  public RasterFile open(Storage storage) {
    return source.open(storage, Collections.max(channels));
  }

  /** Returns this under another name. */
  public Band called(String other) {
    return new Band(other, type, source, channels, scaling, origin, valid);
  }

  /** Returns this with another scaling. */
  public Band scaled(Scaling other, Origin from) {
    return new Band(name, type, source, channels, other, from, valid);
  }

  /**
   * Returns this with one value for missing pixels, or NaN for none, in place of all other rules.
   */
  public Band missingOnlyAt(double noData) {
    return new Band(
        name,
        type,
        source.withZeroFill(List.of()).withSaturation(null),
        channels,
        scaling,
        origin,
        ValidValues.ALL.without(noData));
  }

  /** Returns this with flags by which snow hides the ground. */
  public Band maskingSnow() {
    QualityFlags flags = type.flags();
    return flags == null
        ? this
        : new Band(
            name,
            type.flagged(flags.hiding(QualityFlags.Condition.SNOW)),
            source,
            channels,
            scaling,
            origin,
            valid);
  }

  /** Returns this with other valid values. */
  public Band validIn(ValidValues other) {
    return new Band(name, type, source, channels, scaling, origin, other);
  }
}
