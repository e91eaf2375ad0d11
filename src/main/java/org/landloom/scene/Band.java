package org.landloom.scene;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The layers of a Sentinel-2 product. The spectral ones come first, in the metadata's order. */
public enum Band {
  B01(60),
  B02(10),
  B03(10),
  B04(10),
  B05(20),
  B06(20),
  B07(20),
  B08(10),
  B8A(20),
  B09(60),
  B10(60),
  B11(20),
  B12(20),
  AOT(10),
  WVP(10),
  TCI(10),
  SCL(20);

  private final int resolution;

  Band(int resolution) {
    this.resolution = resolution;
  }

  /** Finds a band by its name in any case, with or without the leading zero. */
  public static Optional<Band> named(String name) {
    String plain = name.strip().toUpperCase(Locale.ROOT).replaceAll("^B(\\d)$", "B0$1");
    return Stream.of(values()).filter(band -> band.name().equals(plain)).findFirst();
  }

  /** Returns the spectral bands, each at the position that the metadata calls its band_id. */
  public static List<Band> spectral() {
    return Stream.of(values()).filter(Band::isSpectral).toList();
  }

  /** Returns the native size of a pixel in metres. */
  public int resolution() {
    return resolution;
  }

  /** Tells whether the band is measured light, rather than derived from it. */
  public boolean isSpectral() {
    return name().startsWith("B");
  }
}
