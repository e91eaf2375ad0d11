package org.landloom.scene.input;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.landloom.scene.Band;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.SensorBand;

/**
 * The user's say in how scenes are described.
 *
 * @param bands those that the job needs; if empty, the spectral ones. Others may be left out, but
 *     never the quality band.
 * @param channels the names of a stack's channels in order
 * @param selects true if the scenes are to have just these {@code bands}, as in {@link
 *     Scene#select}. Then {@code channels} yield to a file's own names, and {@code override} holds
 *     for any product.
 * @param gap the scaling of spectral bands whose file has none, in place of the sensor's usual one
 * @param dates of the channels of a stack
 * @param masked true if only the ground counts: a Landsat scene must have its quality band, and
 *     values above {@link SensorBand#clearMax} are missing
 * @param pictureSize if above 0, each band of a SAFE product is its smallest copy with at least
 *     this many pixels a side, or else its largest
 */
public record SceneOptions(
    List<String> bands,
    List<String> channels,
    boolean selects,
    @Nullable Scaling gap,
    ValueOverride override,
    DateList dates,
    boolean masked,
    int pictureSize)
    implements Serializable {
  /** Whatever bands a scene has. */
  public static final SceneOptions ANY =
      needing(List.of(), List.of(), ValueOverride.NONE, DateList.NONE, false);

  /** Returns the options of a job that stores the bands which the user chose. */
  public static SceneOptions selecting(
      List<String> bands, @Nullable Scaling gap, ValueOverride override) {
    return new SceneOptions(bands, bands, true, gap, override, DateList.NONE, false, 0);
  }

  /**
   * Returns the options of a job that computes on some bands, or on an index that a scene has
   * instead.
   */
  public static SceneOptions needing(
      List<String> bands,
      List<String> channels,
      ValueOverride override,
      DateList dates,
      boolean masked) {
    return new SceneOptions(bands, channels, false, null, override, dates, masked, 0);
  }

  /** Returns the options for a picture of some bands. */
  public static SceneOptions drawing(List<String> bands, int size) {
    return new SceneOptions(
        bands,
        bands,
        true,
        Scaling.TEN_THOUSANDTHS,
        ValueOverride.NONE,
        DateList.NONE,
        false,
        size);
  }

  /** Returns these with other dates. */
  public SceneOptions on(DateList others) {
    return new SceneOptions(bands, channels, selects, gap, override, others, masked, pictureSize);
  }

  Band overridden(Band band) {
    Band clear =
        masked
            ? band.validIn(band.valid().within(Double.NEGATIVE_INFINITY, band.type().clearMax()))
            : band;
    return selects || band.origin() != Band.Origin.PRODUCT ? override.over(clear) : clear;
  }

  /** Tells whether a band should be described. */
  boolean wants(SensorBand band) {
    return bands.stream().anyMatch(band::answersTo)
        || switch (band.kind()) {
          case SPECTRAL -> bands.isEmpty();
          case INDEX, DAY -> !selects;
          case QUALITY -> pictureSize == 0;
          case PICTURE, OTHER, UNUSED -> false;
        };
  }

  /**
   * Returns those of some bands that are wanted, or all if one is absent, for the error to list
   * them.
   */
  <T> List<T> among(List<T> present, Function<T, SensorBand> type) {
    List<T> wanted = present.stream().filter(band -> wants(type.apply(band))).toList();
    boolean complete =
        bands.stream()
            .allMatch(name -> wanted.stream().anyMatch(band -> type.apply(band).answersTo(name)));
    return complete && !wanted.isEmpty() ? wanted : present;
  }
}
