package org.landloom.scene;

import java.io.Serializable;

/** What turns a stored value into a physical quantity: value x scale + offset, as in GDAL. */
public record Scaling(double scale, double offset) implements Serializable {
  /** For values that mean what they say. */
  public static final Scaling NONE = new Scaling(1, 0);

  /** Returns the quantity. Dividing, as ESA's formula does, makes 1234 exactly 0.0234. */
  public double apply(double stored) {
    return (stored + offset / scale) / (1 / scale);
  }
}
