package org.landloom.scene;

import java.util.List;
import java.util.Optional;
import org.landloom.run.ReferenceTable;

/** The classes of Sentinel-2's scene classification layer, SCL. */
public final class SceneClass {
  /** The class of pixels outside the swath. */
  public static final int NO_DATA = 0;

  /** The class of snow and ice. */
  public static final int SNOW = 11;

  private static final List<String> NAMES =
      ReferenceTable.rows("scene-classes.tsv").stream().map(row -> row.get(1)).toList();

  private SceneClass() {}

  /** Tells whether a class is cloud: of medium or high probability, or thin cirrus. */
  public static boolean isCloud(int value) {
    return value >= 8 && value <= 10;
  }

  /** Returns the name of a class, if there is such a class. */
  public static Optional<String> name(int value) {
    return value >= 0 && value < NAMES.size() ? Optional.of(NAMES.get(value)) : Optional.empty();
  }
}
