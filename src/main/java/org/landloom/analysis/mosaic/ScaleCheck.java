package org.landloom.analysis.mosaic;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.landloom.format.RasterFile;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.scene.SceneOptions;
import org.landloom.scene.sensor.Layer;
import org.landloom.scene.sensor.Observation;
import org.landloom.storage.Storage;

/** Notices a missing scale or offset in the files that no sensor vouches for. */
public final class ScaleCheck {
  /** No reflectance or index is typically this large. */
  private static final double UNSCALED = 2;

  /** Where to look, in sixths of the image. The centre comes first: corners are often empty. */
  private static final int[][] PLACES = {
    {3, 3}, {1, 3}, {5, 3}, {3, 1}, {3, 5}, {1, 1}, {5, 5}, {5, 1}, {1, 5}
  };

  private static final int MAX_ROWS = 1024;
  private static final int SAMPLES = 1000;

  /** Since this day, Sentinel-2 products store reflectance + 1000. */
  private static final LocalDate BASELINE_4 = LocalDate.of(2022, 1, 25);

  /** A layer whose values are typically too large. */
  public record Unscaled(Layer layer, double typical) implements Serializable {}

  private ScaleCheck() {}

  /** Looks at what one file holds: of a stack of dates, at the first, the middle and the last. */
  static List<Unscaled> sample(Storage storage, List<Observation> parts) {
    List<Unscaled> found = new ArrayList<>();
    boolean stack = parts.stream().anyMatch(Observation::ofStack);
    for (int i = 0; i < parts.size(); i += stack ? Math.max(1, (parts.size() - 1) / 2) : 1) {
      for (Layer layer : parts.get(i).layers().values()) {
        double typical = layer.assumed() ? typical(storage, layer) : 0;
        if (typical > UNSCALED) {
          found.add(new Unscaled(layer, typical));
        }
      }
    }
    return found;
  }

  private static double typical(Storage storage, Layer layer) {
    try (RasterFile file = layer.source().open(storage)) {
      RasterFile.Layout layout = file.layout();
      List<Window> blocks =
          IntStream.range(0, PLACES.length)
              .mapToObj(place -> blockAt(layout, PLACES[place]))
              .distinct()
              .toList();
      for (Window block : blocks) {
        double[] all =
            layer.values(file.read(block, List.of(layer.channel())).get(0), new double[0]);
        // An odd step, so that the samples do not all fall in one column.
        int step = all.length / SAMPLES | 1;
        double[] values =
            IntStream.iterate(0, i -> i < all.length, i -> i + step)
                .mapToDouble(i -> Math.abs(all[i]))
                .filter(value -> value > 0)
                .sorted()
                .toArray();
        if (values.length > 0) {
          return values[values.length / 2];
        }
      }
      return 0;
    }
  }

  private static Window blockAt(RasterFile.Layout layout, int[] sixths) {
    return new Window(
            layout.columns() * sixths[0] / 6 / layout.blockWidth() * layout.blockWidth(),
            layout.rows() * sixths[1] / 6 / layout.blockHeight() * layout.blockHeight(),
            layout.blockWidth(),
            Math.min(MAX_ROWS, layout.blockHeight()))
        .intersection(new Window(0, 0, layout.columns(), layout.rows()));
  }

  /** Throws if a layer in use looks unscaled, or only warns if just its ratios count. */
  static void checkScale(SceneSet set, List<String> layers, boolean ratiosOnly, Journal journal) {
    for (Unscaled unscaled : set.unscaled()) {
      for (Observation scene : set.scenes()) {
        for (String name : layers) {
          if (scene.layer(name).equals(unscaled.layer)) {
            String problem =
                "%s looks unscaled: its typical %s is %s, where 0 to 1 is expected. Give --scale and --offset, such as --scale 0.0001."
                    .formatted(scene.shown(), name, Text.fixed(unscaled.typical, 0));
            if (!ratiosOnly) {
              throw new BadInputException(problem);
            }
            journal.warn(problem + " The result is right only if the values have no offset.");
            return;
          }
        }
      }
    }
  }

  /** Warns of Sentinel-2 bands that probably have an offset, and do not say so. */
  static void checkOffset(SceneSet set, String name, Journal journal) {
    set.scenes().stream()
        .filter(scene -> scene.sensor().equals("Sentinel-2") && !scene.day().isBefore(BASELINE_4))
        .filter(scene -> set.settings().scaling().offset() == null)
        .filter(scene -> scene.layer(name).assumed())
        .filter(scene -> scene.layer(name).scaling().equals(SceneOptions.DEFAULT.scaling()))
        .findFirst()
        .ifPresent(
            scene ->
                journal.warn(
                    scene.shown()
                        + " declares no offset, but Sentinel-2 has stored reflectance + 1000 since "
                        + BASELINE_4
                        + ". Unless that was removed, give --offset -0.1, or for some files only:"
                        + " gdal_edit.py -scale 0.0001 -offset -0.1"));
  }
}
