package org.landloom.label.files;

import java.util.List;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.label.reference.LabelSettings;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.storage.Storage;
import org.landloom.storage.result.Destination;

/** What to label, with what, and where to. */
public record LabelFileSettings(PolygonChoice footprints, LabelSettings labels, Destination out) {
  /** Reads and checks the settings. */
  public static LabelFileSettings from(Settings settings) {
    return new LabelFileSettings(
        PolygonChoice.required(settings, "footprints"),
        LabelSettings.from(settings),
        Destination.from(
            settings, "labels.out", "footprints", "corine", "nuts", "polygons", "labels"));
  }

  /** Opens the layers that were given, of which there must be one. */
  List<StoredReference> references(Storage storage, Journal journal) {
    List<StoredReference> references = labels.open(storage, false, journal);
    if (references.isEmpty()) {
      throw new BadInputException(
          "There is nothing to label with. Give --labels, --corine or --nuts.");
    }
    return references;
  }
}
