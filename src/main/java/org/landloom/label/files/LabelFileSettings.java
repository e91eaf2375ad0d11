package org.landloom.label.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.legend.Legend;
import org.landloom.label.reference.LabelSettings;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Settings;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Destination;

/**
 * What to label, with what, and where to.
 *
 * @param polygons the user's own layer, which {@code layer} describes
 */
public record LabelFileSettings(
    PolygonChoice footprints,
    LabelSettings labels,
    @Nullable PolygonChoice polygons,
    LabelLayer layer,
    Destination out) {
  /** Reads and checks the settings. */
  public static LabelFileSettings from(Settings settings) {
    return new LabelFileSettings(
        PolygonChoice.required(settings, "footprints"),
        LabelSettings.from(settings),
        PolygonChoice.from(settings, "polygons").orElse(null),
        layer(settings),
        Destination.from(
            settings, "labels.out", "footprints", "corine", "nuts", "polygons", "labels"));
  }

  private static LabelLayer layer(Settings settings) {
    String name = settings.text("polygons.name", "A name for the polygons");
    List<String> legends = settings.texts("labels.legend");
    if (legends.isEmpty()) {
      return LabelLayer.of(name, null);
    }
    return LabelLayer.of(
        name,
        Legend.named(StringUtils.removeStart(legends.get(0), name + "=").toLowerCase(Locale.ROOT))
            .filter(legend -> legends.size() == 1)
            .orElseThrow(
                () ->
                    settings.wrong(
                        "labels.legend", "one of " + String.join(", ", Legend.names()))));
  }

  /** Opens the layers that were given: CORINE, NUTS and the user's own, in this order. */
  List<StoredReference> references(Storage storage) {
    List<StoredReference> references = new ArrayList<>(labels.open(storage));
    if (polygons != null) {
      references.add(StoredReference.open(storage, layer, polygons, "polygons"));
    } else if (references.isEmpty() || layer.legend() != null) {
      throw new BadInputException(
          references.isEmpty()
              ? "There is nothing to label with. Give --corine, --nuts or --polygons."
              : "--legend names the classes of --polygons. Give these too, or leave it out.");
    }
    return references;
  }
}
