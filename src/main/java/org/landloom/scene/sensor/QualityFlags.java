package org.landloom.scene.sensor;

import org.landloom.scene.SceneClass;

/** What a sensor's quality layer means. Snow counts as ground, except for Copernicus. */
public enum QualityFlags {
  /** QA_PIXEL: fill, dilated cloud, cirrus, cloud and shadow are its lowest five bits. */
  LANDSAT,
  /** MOD09's state: the lowest two bits say cloudy (1) or mixed (2), and the third shadow. */
  MODIS_STATE,
  /** MOD13's pixel reliability: good, marginal, snow, cloudy. */
  MODIS_RELIABILITY,
  /** Sentinel-2's classes: no data, defective, shadow, and the three of cloud are bad. */
  SCL,
  /** TOCR_QFLAG: sea, snow, mixed aerosol, invalid input and saturation. */
  COPERNICUS;

  /** Tells whether a pixel with this value shows the ground. */
  public boolean isGood(int value) {
    return switch (this) {
      case LANDSAT -> (value & 0b11111) == 0;
      case MODIS_STATE -> (value & 0b111) == 0 || (value & 0b111) == 3;
      case MODIS_RELIABILITY -> value >= 0 && value <= 2;
      case SCL -> value >= 2 && value <= 11 && value != 3 && !SceneClass.isCloud(value);
      case COPERNICUS -> (value & 0b1_1110_1011) == 0;
    };
  }
}
