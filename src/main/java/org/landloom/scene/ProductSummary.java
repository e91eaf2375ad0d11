package org.landloom.scene;

import java.io.Serializable;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/**
 * What products are chosen by, whether they are on a hub or in storage.
 *
 * @param level L1C, L2A, or DOS1 after dark-object subtraction
 * @param cloudCover in percent
 * @param footprint of its valid pixels, as WKT in WGS 84, cut at the antimeridian
 */
public record ProductSummary(
    String name,
    @Nullable String tile,
    @Nullable Instant sensingTime,
    @Nullable String level,
    @Nullable String baseline,
    @Nullable Double cloudCover,
    @Nullable String footprint)
    implements Serializable {

  /** Takes tile, level and baseline from the name, and the time too unless it is given. */
  public static ProductSummary of(
      String name,
      @Nullable Instant sensingTime,
      @Nullable Double cloudCover,
      @Nullable Geometry footprint) {
    Acquisition named = Acquisition.fromName(name);
    return new ProductSummary(
        name,
        named.tile(),
        sensingTime == null ? named.sensingTime() : sensingTime,
        named.level(),
        named.baseline(),
        cloudCover,
        footprint == null || footprint.isEmpty()
            ? null
            : Outline.cutAtAntimeridian(footprint).toText());
  }

  /** Returns the footprint as a geometry, if it is known. */
  public Optional<Geometry> outline() {
    try {
      return footprint == null ? Optional.empty() : Optional.of(new WKTReader().read(footprint));
    } catch (ParseException | IllegalArgumentException e) {
      throw new BadInputException(
          "The footprint of " + name + " is damaged. Search for it again.", e);
    }
  }

  /** Returns this under another name and level, as a correction leaves it. */
  public ProductSummary renamed(String newName, String newLevel) {
    return new ProductSummary(
        newName, tile, sensingTime, newLevel, baseline, cloudCover, footprint);
  }
}
