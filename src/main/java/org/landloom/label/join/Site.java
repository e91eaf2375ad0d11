package org.landloom.label.join;

import java.io.Serializable;
import java.util.List;
import org.landloom.grid.Crs;
import org.landloom.label.geometry.Region;
import org.locationtech.jts.geom.Envelope;

/** A rectangle in which footprints lie. Sites are what batches are made of. */
public record Site(Crs crs, Envelope bounds) implements Serializable {
  List<Region> regions() {
    return Region.under(crs, bounds);
  }

  Site plus(Site other) {
    Envelope both = bounds.copy();
    both.expandToInclude(other.bounds);
    return new Site(crs, both);
  }
}
