package org.landloom.label.reference;

import org.landloom.format.polygons.PolygonChoice;
import org.landloom.run.Settings;
import org.landloom.storage.result.Destination;

/** What {@link ReferencePreparation} prepares, and where to. */
public record PreparationSettings(PolygonChoice corine, Destination out) {
  /** Reads and checks the settings. */
  public static PreparationSettings from(Settings settings) {
    return new PreparationSettings(
        PolygonChoice.required(settings, "corine"),
        Destination.from(settings, "reference.out", "corine"));
  }
}
