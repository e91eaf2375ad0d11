package org.landloom.dataset.export;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.landloom.scene.sensor.SensorBand;

/**
 * The formats that an archive is exported in. Every choice among them is a switch without a
 * default.
 */
public enum ExportFormat {
  BIGEARTHNET_V1,
  BIGEARTHNET_V2,
  LMDB,
  WEBDATASET,
  POSTGIS;

  /** Returns the name that users type. */
  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Tells whether it holds pixels, and not only rows about them. */
  public boolean hasPixels() {
    return switch (this) {
      case BIGEARTHNET_V1, BIGEARTHNET_V2, LMDB, WEBDATASET -> true;
      case POSTGIS -> false;
    };
  }

  /** Tells whether its shards are zips, which can be unpacked. */
  boolean hasZips() {
    return switch (this) {
      case BIGEARTHNET_V1, BIGEARTHNET_V2 -> true;
      case LMDB, WEBDATASET, POSTGIS -> false;
    };
  }

  /** Tells whether its loaders expect BigEarthNet's twelve bands, and no others. */
  boolean hasFixedBands() {
    return switch (this) {
      case BIGEARTHNET_V1, BIGEARTHNET_V2, LMDB -> true;
      case WEBDATASET, POSTGIS -> false;
    };
  }

  /** Tells whether a shard is a random sample of one split, rather than a strip of one product. */
  boolean shuffles() {
    return switch (this) {
      case WEBDATASET -> true;
      case BIGEARTHNET_V1, BIGEARTHNET_V2, LMDB, POSTGIS -> false;
    };
  }

  /**
   * Tells whether it reads a band of {@code pixels}. The flags are needed to mark cloud and snow.
   */
  boolean needs(SensorBand band) {
    boolean ofBigEarthNet =
        band.flags() != null || (band.isSpectral() && !band.commonName().equals("cirrus"));
    return switch (this) {
      case BIGEARTHNET_V1, BIGEARTHNET_V2, LMDB, POSTGIS -> ofBigEarthNet;
      case WEBDATASET -> true;
    };
  }
}
