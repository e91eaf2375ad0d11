package org.landloom.scene.sensor;

import java.io.Serializable;

/** What turns a stored value into a physical quantity: value x scale + offset, as in GDAL. */
public record Scaling(double scale, double offset) implements Serializable {
  /** For values that mean what they say. */
  public static final Scaling NONE = new Scaling(1, 0);

  /** How most products store reflectance. */
  public static final Scaling TEN_THOUSANDTHS = new Scaling(0.0001, 0);

  /** Returns the quantity. Dividing, as ESA's formula does, makes 1234 exactly 0.0234. */
  public double apply(double stored) {
    return (stored + offset / scale) / (1 / scale);
  }
}
