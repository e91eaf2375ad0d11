package org.landloom.dataset.export;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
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
  POSTGIS,
  GEOTIFF,
  PARQUET;

  /** Returns the name that users type. */
  @JsonValue
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Tells whether it holds pixels, and not only rows about them. */
  public boolean hasPixels() {
    return switch (this) {
      case BIGEARTHNET_V1, BIGEARTHNET_V2, LMDB, WEBDATASET, GEOTIFF, PARQUET -> true;
      case POSTGIS -> false;
    };
  }

  /** Tells whether its shards are zips, which can be unpacked. */
  boolean hasZips() {
    return switch (this) {
      case BIGEARTHNET_V1, BIGEARTHNET_V2 -> true;
      case LMDB, WEBDATASET, POSTGIS, GEOTIFF, PARQUET -> false;
    };
  }

  /** Tells whether its loaders expect BigEarthNet's twelve bands of 120 pixels, and no others. */
  boolean hasFixedBands() {
    return switch (this) {
      case BIGEARTHNET_V1, BIGEARTHNET_V2, LMDB -> true;
      case WEBDATASET, POSTGIS, GEOTIFF, PARQUET -> false;
    };
  }

  /** Tells whether it lists patches with snow, cloud or shadow in a table of their own. */
  boolean hasTwoTables() {
    return switch (this) {
      case BIGEARTHNET_V2, LMDB -> true;
      case BIGEARTHNET_V1, WEBDATASET, POSTGIS, GEOTIFF, PARQUET -> false;
    };
  }

  /** Tells whether its loaders never see the patches of that table. */
  public boolean hidesFlagged() {
    return this == BIGEARTHNET_V2;
  }

  /** Returns the names at the top of its folder that the first release did not write. */
  List<String> newerNames() {
    return switch (this) {
      case GEOTIFF -> GeoTiffPairs.NAMES;
      case PARQUET -> List.of(ParquetSplits.DATA, Croissant.FILE);
      case BIGEARTHNET_V1, BIGEARTHNET_V2, LMDB, WEBDATASET, POSTGIS -> List.of();
    };
  }

  /** Tells whether a shard is a random sample of one split, rather than a strip of one product. */
  boolean shuffles() {
    return switch (this) {
      case WEBDATASET, PARQUET -> true;
      case BIGEARTHNET_V1, BIGEARTHNET_V2, LMDB, POSTGIS, GEOTIFF -> false;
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
      case WEBDATASET, GEOTIFF, PARQUET -> true;
    };
  }
}
