package org.landloom.dataset.archive;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Settings;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Assigns patches to train, validation and test. The answer depends on nothing but the patch, so
 * adding products never moves one.
 *
 * <p>With {@code blocks}, the Earth is tiled with blocks of longitude and latitude, and each
 * belongs to one split. A patch has a split only if all blocks under it agree, so patches of
 * different splits never share ground, whatever their date, tile or UTM zone. With {@code ring},
 * the split goes by the distance from the tile's edge, as in reBEN.
 *
 * @param blockSize the side of a block in metres
 * @param validation the percentage of blocks, and likewise {@code test}; the rest is for training
 */
public record SplitRule(String method, int blockSize, double validation, double test, int seed)
    implements Serializable {
  /** The name of the training split. */
  public static final String TRAIN = "train";

  /** The names of all splits. */
  public static final List<String> NAMES = List.of(TRAIN, "validation", "test");

  private static final double METRES_PER_DEGREE = 111_195;
  private static final double TILE_METRES = 109_800;

  // The R2 sequence: any handful of neighbouring blocks comes close to the proportions.
  private static final double COLUMN_STEP = 0.7548776662466927;
  private static final double ROW_STEP = 0.5698402909980532;

  /** Reads and checks the settings. */
  public static SplitRule from(Settings settings) {
    SplitRule rule =
        new SplitRule(
            settings.choice("split.method", List.of("blocks", "ring")),
            settings.integer("split.block-size", 1000, 1_000_000),
            settings.number("split.validation", 0, 100),
            settings.number("split.test", 0, 100),
            settings.integer("split.seed", 0, Integer.MAX_VALUE));
    if (rule.validation + rule.test > 100) {
      throw settings.wrong("split.test", "at most 100 less split.validation");
    }
    return rule;
  }

  /** Returns this rule with whatever the user has set under {@code split}. */
  public SplitRule overriddenBy(Settings settings) {
    return from(
        settings
            .withDefault("split.method", method)
            .withDefault("split.block-size", blockSize)
            .withDefault("split.validation", validation)
            .withDefault("split.test", test)
            .withDefault("split.seed", seed));
  }

  /**
   * Returns a patch's split, or null if it lies on a border between two.
   *
   * @param outline its corners in WGS 84
   * @param east metres from the scene's left edge to its centre, and {@code south} from the top
   */
  public @Nullable String of(Geometry outline, double east, double south) {
    if (method.equals("ring")) {
      double inside =
          Math.min(Math.min(east, TILE_METRES - east), Math.min(south, TILE_METRES - south));
      return NAMES.get(
          inside < TILE_METRES * (2 - Math.sqrt(2)) / 4 ? 0 : inside < TILE_METRES / 4 ? 1 : 2);
    }
    Set<String> splits = new HashSet<>();
    for (int part = 0; part < outline.getNumGeometries(); part++) {
      Envelope box = outline.getGeometryN(part).getEnvelopeInternal();
      // An edge that is straight in UTM bulges beyond its corners here, by less than this.
      box.expandBy(Math.toRadians(box.getWidth()) * box.getWidth() / 4 + 1e-6);
      addSplitsUnder(box, splits);
    }
    return splits.size() == 1 ? splits.iterator().next() : null;
  }

  private void addSplitsUnder(Envelope box, Set<String> splits) {
    double height = blockSize / METRES_PER_DEGREE;
    double start = new SplittableRandom(seed).nextDouble();
    for (int row = (int) Math.floor(box.getMinY() / height); row * height <= box.getMaxY(); row++) {
      int columns =
          (int) Math.max(1, 360 * StrictMath.cos(Math.toRadians((row + 0.5) * height)) / height);
      double width = 360.0 / columns;
      for (int column = (int) Math.floor(box.getMinX() / width);
          column * width <= box.getMaxX();
          column++) {
        double position = start + Math.floorMod(column, columns) * COLUMN_STEP + row * ROW_STEP;
        double percent = 100 * (position - Math.floor(position));
        splits.add(NAMES.get(percent < test ? 2 : percent < test + validation ? 1 : 0));
      }
    }
  }
}
