package org.landloom.analysis.mosaic;

import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.run.Settings;

/**
 * The polygons of a raster job.
 *
 * @param area the area of interest
 * @param zones the regions to sum over
 * @param broadcastBudget the most bytes of their pieces to broadcast at a time
 */
public record ZoneSettings(
    @Nullable PolygonChoice area, @Nullable PolygonChoice zones, long broadcastBudget) {
  /** Reads and checks the settings. */
  public static ZoneSettings from(Settings settings) {
    return new ZoneSettings(
        PolygonChoice.from(settings, "area").orElse(null),
        PolygonChoice.from(settings, "zones").orElse(null),
        settings.bytes("labels.broadcast-budget"));
  }

  /** Returns these for a job that sums over nothing. */
  public ZoneSettings withoutZones() {
    return new ZoneSettings(area, null, broadcastBudget);
  }
}
