package org.landloom.label.reference;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.storage.Storage;

/**
 * The settings that every labelling shares.
 *
 * @param minShare a class counts as a label when its share is above this
 * @param broadcastBudget the most bytes of polygon pieces to broadcast at a time
 */
public record LabelSettings(
    @Nullable PolygonChoice corine,
    @Nullable PolygonChoice nuts,
    List<OwnLayer> own,
    double minShare,
    long broadcastBudget) {

  /** Reads and checks the settings. */
  public static LabelSettings from(Settings settings) {
    return new LabelSettings(
        PolygonChoice.from(settings, "corine").orElse(null),
        PolygonChoice.from(settings, "nuts").orElse(null),
        OwnLayer.from(settings),
        settings.number("labels.min-share", 0, 1),
        settings.bytes("labels.broadcast-budget"));
  }

  /** Returns these without the layer of {@code --polygons}. */
  public LabelSettings withoutPolygons() {
    return new LabelSettings(
        corine,
        nuts,
        own.stream().filter(layer -> !layer.isPolygons()).toList(),
        minShare,
        broadcastBudget);
  }

  /**
   * Opens the layers that were given: CORINE, NUTS and the user's own, in this order.
   *
   * @param mapped whether class maps will be drawn
   */
  public List<StoredReference> open(Storage storage, boolean mapped, Journal journal) {
    List<StoredReference> references = new ArrayList<>();
    if (corine != null) {
      references.add(StoredReference.open(storage, LabelLayer.CORINE, corine, "corine"));
    }
    if (nuts != null) {
      references.add(StoredReference.open(storage, LabelLayer.NUTS, nuts, "nuts"));
    }
    own.forEach(layer -> references.add(layer.open(storage, mapped, journal)));
    return references;
  }
}
