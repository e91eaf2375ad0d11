package org.landloom.dataset.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Recipe;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.label.reference.LabelSettings;
import org.landloom.label.reference.LayerKind;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.Settings;
import org.landloom.scene.Band;
import org.landloom.scene.Scaling;
import org.landloom.scene.SceneOptions;
import org.landloom.storage.Storage;

/**
 * The settings of the main job.
 *
 * @param bands in the order given, which names the bands of a stack
 * @param area the area of interest
 */
public record PatchSettings(
    List<String> inputs,
    String out,
    boolean overwrite,
    List<Band> bands,
    Recipe recipe,
    LabelSettings labels,
    @Nullable PolygonChoice area) {
  private static final int MAX_SIZE = 15_360;

  /** Reads and checks the settings. */
  public static PatchSettings from(Settings settings) {
    List<Band> bands = bands(settings);
    LabelSettings labels = LabelSettings.from(settings);
    Recipe recipe = recipe(settings);
    if (recipe.minLandCover() > 0 && labels.corine() == null) {
      throw settings.wrong("patches.min-land-cover", "0 when no --corine is given");
    }
    List<String> inputs = settings.paths("patches.input", "--input");

    return new PatchSettings(
        inputs,
        settings.text("patches.out", "--out"),
        settings.flag("overwrite"),
        bands,
        recipe,
        labels,
        PolygonChoice.from(settings, "area").orElse(null));
  }

  /** Reads and checks the settings that decide the content, which need no input or output. */
  public static Recipe recipe(Settings settings) {
    List<Band> bands = bands(settings);
    int size = metres(settings, "patches.size", 20, bands);
    int stride = metres(settings, "patches.stride", 0, bands);
    return new Recipe(
        size,
        stride == 0 ? size : stride,
        bands.stream().sorted().toList(),
        settings.flag("patches.drop-no-data"),
        settings.number("patches.max-cloud", 0, 100),
        settings.number("patches.max-snow", 0, 100),
        settings.number("patches.min-land-cover", 0, 100),
        LabelSettings.from(settings).minShare(),
        settings.number("patches.scale", 1e-9, 1e9),
        settings.number("patches.offset", -1e9, 1e9),
        SplitRule.from(settings));
  }

  private static List<Band> bands(Settings settings) {
    String expected = "a list of different bands from " + Arrays.toString(Band.values());
    List<Band> bands =
        settings.words("patches.bands").stream()
            .map(
                name ->
                    Band.named(name).orElseThrow(() -> settings.wrong("patches.bands", expected)))
            .toList();
    if (Set.copyOf(bands).size() < bands.size()) {
      throw settings.wrong("patches.bands", expected);
    }
    return bands;
  }

  /** Reads a length that is a whole number of pixels in every band, SCL included. */
  private static int metres(Settings settings, String key, int min, List<Band> bands) {
    int step =
        bands.isEmpty() || bands.stream().anyMatch(band -> band.resolution() == 60) ? 60 : 20;
    int metres = settings.integer(key, min, key.endsWith("size") ? MAX_SIZE : 1_000_000);
    if (metres % step != 0) {
      throw settings.wrong(
          key, "a multiple of " + step + " metres, the largest pixel among the bands");
    }
    return metres;
  }

  /** Returns these for other inputs. */
  public PatchSettings withInputs(List<String> others) {
    return new PatchSettings(others, out, overwrite, bands, recipe, labels, area);
  }

  SceneOptions sceneOptions() {
    return new SceneOptions(bands, new Scaling(recipe.scale(), recipe.offset()));
  }

  /** Opens the reference layers that were given: CORINE, NUTS and the area, in this order. */
  public List<StoredReference> references(Storage storage) {
    List<StoredReference> references = new ArrayList<>(labels.open(storage));
    if (area != null) {
      references.add(StoredReference.open(storage, "area", LayerKind.AREA, area, "area"));
    }
    return references;
  }
}
