package org.landloom.format.polygons;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** The rectangles in which features are wanted, in the CRS of their layer. */
public final class BoxFilter implements Serializable {
  /** Wants every feature, also those without a geometry. */
  public static final BoxFilter EVERYTHING = new BoxFilter(null);

  private static final long serialVersionUID = 1L;

  private final @Nullable List<Envelope> boxes;
  private transient @Nullable STRtree index;

  private BoxFilter(@Nullable List<Envelope> boxes) {
    this.boxes = boxes;
  }

  /** Wants what touches any of the boxes. */
  public static BoxFilter of(List<Envelope> boxes) {
    return new BoxFilter(List.copyOf(boxes));
  }

  /**
   * Returns this for a layer in degrees, whose longitudes may run to 360. A polygon that jumps from
   * 179 to -179 has a box that misses its own ground, but always holds longitude 0.
   */
  BoxFilter inDegrees() {
    if (boxes == null) {
      return this;
    }
    List<Envelope> all = new ArrayList<>(boxes);
    for (Envelope box : boxes) {
      if (box.getMinX() < 0) {
        all.add(
            new Envelope(box.getMinX() + 360, box.getMaxX() + 360, box.getMinY(), box.getMaxY()));
      }
      if (box.getMinX() < -90 || box.getMaxX() > 90) {
        all.add(new Envelope(0, 0, box.getMinY(), box.getMaxY()));
      }
    }
    return of(all);
  }

  /** Returns the boxes, unless everything is wanted. */
  Optional<List<Envelope>> boxes() {
    return Optional.ofNullable(boxes);
  }

  /** Tells whether something with these bounds is wanted. */
  public boolean wants(Envelope bounds) {
    if (boxes == null) {
      return true;
    }
    if (index == null) {
      STRtree built = new STRtree();
      boxes.forEach(box -> built.insert(box, box));
      index = built;
    }
    return !index.query(bounds).isEmpty();
  }
}
