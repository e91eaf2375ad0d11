package org.landloom.dataset.archive;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.landloom.grid.Tiles;
import org.landloom.scene.SceneClass;

/**
 * What the scene classification says of a patch.
 *
 * @param classes those present, sorted
 * @param cloudShare of all the patch's pixels, from 0 to 1; likewise {@code snowShare}
 */
public record SceneLabels(List<Integer> classes, double cloudShare, double snowShare)
    implements Serializable {
  /**
   * Counts the classes in a patch of SCL. Its no-data value, and any outside 0..255, are class 0.
   */
  public static SceneLabels of(BandImage image) {
    Tile classification = image.channels().get(0);
    int[] counts = new int[256];
    for (int i = 0; i < Tiles.size(classification); i++) {
      int value = (int) Tiles.get(classification, i);
      counts[
          value >= 0 && value < counts.length && value != image.noData()
              ? value
              : SceneClass.NO_DATA]++;
    }
    List<Integer> classes =
        IntStream.range(0, counts.length).filter(value -> counts[value] > 0).boxed().toList();
    int cloud = classes.stream().filter(SceneClass::isCloud).mapToInt(value -> counts[value]).sum();
    double size = Tiles.size(classification);
    return new SceneLabels(classes, cloud / size, counts[SceneClass.SNOW] / size);
  }
}
