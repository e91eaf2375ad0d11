package org.landloom.dataset.archive;

import java.io.Serializable;
import java.util.SplittableRandom;
import org.landloom.grid.Crs;
import org.landloom.run.Settings;
import org.locationtech.jts.geom.Envelope;

/**
 * What is asked of a patch's shadow and of its labels. Components are named after the keys of the
 * settings, and numbers are percentages.
 *
 * @param keepUnlabelled of the patches that no label touches
 * @param instances whether polygons get an instance map, and each stays within one split
 */
public record Screening(
    double maxShadow, double minLabelled, double keepUnlabelled, boolean instances)
    implements Serializable {
  /** Asks nothing, as the first release did. */
  public static final Screening NONE = new Screening(100, 0, 0, false);

  /** Reads and checks the settings. */
  public static Screening from(Settings settings) {
    return new Screening(
        settings.number("patches.max-shadow", 0, 100),
        settings.number("patches.min-labelled", 0, 100),
        settings.number("patches.keep-unlabelled", 0, 100),
        settings.flag("patches.instances"));
  }

  /** Tells whether an unlabelled patch is kept. That goes by its ground, so all its dates agree. */
  public boolean keeps(Crs crs, Envelope square, int seed) {
    long draw = seed;
    for (long part :
        new long[] {
          crs.epsg().orElse(0), Math.round(square.getMinX()), Math.round(square.getMaxY())
        }) {
      draw = new SplittableRandom(draw + part).nextLong();
    }
    return 100 * new SplittableRandom(draw).nextDouble() < keepUnlabelled;
  }
}
