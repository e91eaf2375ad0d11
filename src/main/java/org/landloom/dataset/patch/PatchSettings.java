package org.landloom.dataset.patch;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.ArchiveWriter;
import org.landloom.dataset.archive.Placement;
import org.landloom.dataset.archive.Recipe;
import org.landloom.dataset.archive.Screening;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.LabelSettings;
import org.landloom.label.reference.OwnLayer;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.scene.input.DateList;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.input.ValueOverride;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.Storage;

/**
 * The settings of the main job.
 *
 * @param bands in the order given, which names the bands of a stack
 * @param dates as typed, for {@link DateList#of}
 * @param area the area of interest
 * @param polygonsAsked whether {@code --polygons} was typed, and does not just stand in a config
 *     for the command label
 */
public record PatchSettings(
    List<String> inputs,
    String out,
    boolean overwrite,
    List<String> bands,
    List<String> dates,
    Recipe recipe,
    LabelSettings labels,
    @Nullable PolygonChoice area,
    boolean polygonsAsked) {
  private static final int MAX_SIZE = 15_360;

  /** Reads and checks the settings. */
  public static PatchSettings from(Settings settings) {
    List<String> bands = bands(settings);
    LabelSettings labels = LabelSettings.from(settings);
    Recipe recipe = recipe(settings);

    List<String> inputs = settings.paths("patches.input", "--input");

    return new PatchSettings(
        inputs,
        settings.text("patches.out", "--out"),
        settings.flag("overwrite"),
        bands,
        settings.texts("patches.dates"),
        recipe,
        labels,
        PolygonChoice.from(settings, "area").orElse(null),
        settings.isFlag("polygons.path"));
  }

  private static Recipe recipe(Settings settings) {
    List<String> bands = bands(settings);
    int size = settings.integer("patches.size", 20, MAX_SIZE);
    int stride = settings.integer("patches.stride", 0, 1_000_000);
    ValueOverride override =
        new ValueOverride(
            settings.optionalText("patches.override.scale") == null
                ? null
                : settings.number("patches.override.scale", 1e-9, 1e9),
            settings.optionalText("patches.override.offset") == null
                ? null
                : settings.number("patches.override.offset", -1e9, 1e9),
            ValueOverride.noData(settings, "patches.override.no-data"));
    Placement placement = Placement.from(settings);
    Screening screening = Screening.from(settings);
    return new Recipe(
        size,
        stride == 0 ? size : stride,
        bands.stream().sorted(BandNames.ORDER).toList(),
        settings.flag("patches.drop-no-data"),
        settings.number("patches.max-cloud", 0, 100),
        settings.number("patches.max-snow", 0, 100),
        settings.number("patches.min-land-cover", 0, 100),
        LabelSettings.from(settings).minShare(),
        settings.number("patches.scale", 1e-9, 1e9),
        settings.number("patches.offset", -1e9, 1e9),
        SplitRule.from(settings),
        override.equals(ValueOverride.NONE) ? null : override,
        placement.equals(Placement.OWN) ? null : placement,
        screening.equals(Screening.NONE) ? null : screening);
  }

  private static List<String> bands(Settings settings) {
    String expected =
        "a list of different bands, such as B02,B8A,SCL or blue,nir,swir1 or SR_B4,SR_B5";
    List<String> bands =
        settings.words("patches.bands").stream()
            .map(
                name ->
                    BandNames.asked(name)
                        .orElseThrow(() -> settings.wrong("patches.bands", expected)))
            .toList();
    if (Set.copyOf(bands).size() < bands.size()) {
      throw settings.wrong("patches.bands", expected);
    }
    return bands;
  }

  /** Throws if the size or the stride cannot fit a sensor's scenes, before any is fetched. */
  public void checkFor(Sensor sensor) {
    if (recipe.placementOrOwn().resolution() > 0) {
      return;
    }
    List<SensorBand> types =
        BandNames.of(sensor).stream()
            .filter(
                band ->
                    band.flags() != null
                        || (bands.isEmpty()
                            ? band.isSpectral()
                            : bands.stream().anyMatch(band::answersTo)))
            .toList();
    PatchGrid.checkLength("patches.size", recipe.size(), types, sensor.name());
    PatchGrid.checkLength("patches.stride", recipe.stride(), types, sensor.name());
  }

  /** Returns these for other inputs. */
  public PatchSettings withInputs(List<String> others) {
    return new PatchSettings(
        others, out, overwrite, bands, dates, recipe, labels, area, polygonsAsked);
  }

  ValueOverride override() {
    return requireNonNullElse(recipe.override(), ValueOverride.NONE);
  }

  SceneOptions sceneOptions(Storage storage) {
    return SceneOptions.selecting(bands, new Scaling(recipe.scale(), recipe.offset()), override())
        .on(DateList.of(dates, storage));
  }

  /**
   * Opens the reference layers that were given: CORINE, NUTS, the user's own and the area, in this
   * order.
   */
  public List<StoredReference> references(Storage storage, Journal journal) {
    LabelSettings used = labels;
    OutputPlace place = new OutputPlace(storage, storage.path(out), overwrite);
    for (OwnLayer layer : labels.own()) {
      if (layer.isPolygons() && !polygonsAsked && ArchiveWriter.lacks(place, layer.name())) {
        journal.warn("polygons.path is ignored, since the archive was begun without it");
        used = labels.withoutPolygons();
      }
    }
    Screening screening = recipe.screeningOrNone();
    if (recipe.minLandCover() > 0 && labels.corine() == null) {
      throw new BadInputException(
          "--min-land-cover (patches.min-land-cover) must be 0 when no --corine is given. For"
              + " --labels, there is --min-labelled.");
    } else if (used.own().isEmpty() && screening.minLabelled() + screening.keepUnlabelled() > 0) {
      throw new BadInputException(
          "--min-labelled and --keep-unlabelled must be 0 when no --labels is given");
    }
    List<StoredReference> references = new ArrayList<>(used.open(storage, true, journal));
    if (screening.instances()) {
      references.replaceAll(StoredReference::withInstances);
      if (Reference.layers(references).stream().noneMatch(LabelLayer::hasInstances)) {
        throw new BadInputException(
            "--instances tells polygons apart, and no --labels layer has any. Give one, or leave it"
                + " out.");
      }
    }
    if (area != null) {
      references.add(StoredReference.open(storage, LabelLayer.AREA, area, "area"));
    }
    return references;
  }
}
