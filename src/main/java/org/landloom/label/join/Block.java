package org.landloom.label.join;

import java.io.Serializable;
import org.landloom.grid.Crs;
import org.landloom.run.Parcel;
import org.locationtech.jts.geom.Envelope;

/**
 * Footprints that lie close together, joined to the polygons as one. A class, not a record, so that
 * Kryo can carry it.
 */
public final class Block<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String crs;
  private final Envelope bounds;
  private final Parcel<T> content;

  /** Packs some content, whose footprints all lie within {@code site}. */
  public Block(Site site, T content) {
    this.crs = site.crs().definition();
    this.bounds = site.bounds();
    this.content = new Parcel<>(content);
  }

  Site site() {
    return new Site(new Crs(crs), bounds);
  }

  T content() {
    return content.open();
  }
}
