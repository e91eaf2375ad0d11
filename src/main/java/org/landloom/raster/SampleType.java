package org.landloom.raster;

import geotrellis.raster.ArrayTile;
import geotrellis.raster.ByteRawArrayTile;
import geotrellis.raster.DoubleRawArrayTile;
import geotrellis.raster.FloatRawArrayTile;
import geotrellis.raster.IntRawArrayTile;
import geotrellis.raster.ShortRawArrayTile;
import geotrellis.raster.UByteRawArrayTile;
import geotrellis.raster.UShortRawArrayTile;
import java.util.Locale;

/** How a pixel's value is stored. Names are NumPy's. */
public enum SampleType {
  UINT8(1),
  INT8(1),
  UINT16(2),
  INT16(2),
  INT32(4),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  /** Returns the type with this {@link #label}. */
  public static SampleType named(String label) {
    return valueOf(label.toUpperCase(Locale.ROOT));
  }

  /** Returns the name in lower case, such as {@code uint16}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the size of one value. */
  public int bytes() {
    return bytes;
  }

  /** Tells whether values can have a fraction. */
  public boolean isFloating() {
    return this == FLOAT32 || this == FLOAT64;
  }

  /** Returns a tile of zeros, in which no value has a special meaning. */
  ArrayTile blank(int width, int height) {
    int size = Math.multiplyExact(width, height);
    return switch (this) {
      case UINT8 -> new UByteRawArrayTile(new byte[size], width, height);
      case INT8 -> new ByteRawArrayTile(new byte[size], width, height);
      case UINT16 -> new UShortRawArrayTile(new short[size], width, height);
      case INT16 -> new ShortRawArrayTile(new short[size], width, height);
      case INT32 -> new IntRawArrayTile(new int[size], width, height);
      case FLOAT32 -> new FloatRawArrayTile(new float[size], width, height);
      case FLOAT64 -> new DoubleRawArrayTile(new double[size], width, height);
    };
  }
}
