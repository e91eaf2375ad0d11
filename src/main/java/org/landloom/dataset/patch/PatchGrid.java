package org.landloom.dataset.patch;

import java.io.Serializable;
import org.locationtech.jts.geom.Envelope;

/** The patches of a scene: squares from its upper left corner on. A remainder is dropped. */
record PatchGrid(double ulx, double uly, int size, int stride, int columns, int rows)
    implements Serializable {
  static PatchGrid over(Envelope scene, int size, int stride) {
    return new PatchGrid(
        scene.getMinX(),
        scene.getMaxY(),
        size,
        stride,
        count(scene.getWidth(), size, stride),
        count(scene.getHeight(), size, stride));
  }

  private static int count(double length, int size, int stride) {
    // The length is a product of stored decimals, and may fall short by a rounding error.
    return (int) Math.max(0, Math.floor((length + 1e-6 - size) / stride) + 1);
  }

  long patches() {
    return (long) columns * rows;
  }

  Envelope square(int column, int row) {
    double left = ulx + (double) column * stride;
    double top = uly - (double) row * stride;
    return new Envelope(left, left + size, top - size, top);
  }
}
