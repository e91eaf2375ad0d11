package org.landloom.scene;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.landloom.grid.Crs;
import org.locationtech.jts.geom.Envelope;

/**
 * One product, described without reading its pixels. All bands cover the same ground.
 *
 * @param bands the chosen bands, in {@link Band}'s order; never empty
 */
public record Scene(String id, Path path, Acquisition acquisition, int epsg, List<SceneBand> bands)
    implements Serializable {
  /** Returns the CRS. */
  public Crs crs() {
    return Crs.epsg(epsg);
  }

  /** Returns the ground covered, in the scene's CRS. */
  public Envelope bounds() {
    return bands.get(0).grid().bounds();
  }

  /** Returns a band, if the scene has it. */
  public Optional<SceneBand> band(Band band) {
    return bands.stream().filter(candidate -> candidate.band() == band).findFirst();
  }
}
