package org.landloom.label.join;

import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** A square of a lattice, for grouping things that lie close together. */
record Cell(int column, int row) {
  /** Returns the cell of that size which holds a box's centre. */
  static Cell of(Envelope box, double size) {
    Coordinate centre = box.centre();
    return new Cell((int) Math.floor(centre.x / size), (int) Math.floor(centre.y / size));
  }
}
