package org.landloom.testing;

import java.util.List;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;

/** Sentinel-2's bands, for generated products. */
public final class Bands {
  public static final List<SensorBand> ALL = BandNames.of(Sensor.SENTINEL_2);
  public static final SensorBand B01 = named("B01");
  public static final SensorBand B02 = named("B02");
  public static final SensorBand B03 = named("B03");
  public static final SensorBand B04 = named("B04");
  public static final SensorBand B08 = named("B08");
  public static final SensorBand B8A = named("B8A");
  public static final SensorBand B10 = named("B10");
  public static final SensorBand B11 = named("B11");
  public static final SensorBand TCI = named("TCI");
  public static final SensorBand SCL = named("SCL");

  public static final SensorBand B09 = named("B09");
  public static final SensorBand AOT = named("AOT");

  private Bands() {}

  public static List<SensorBand> spectral() {
    return ALL.stream().filter(SensorBand::isSpectral).toList();
  }

  public static SensorBand named(String name) {
    return BandNames.column(name).orElseThrow();
  }
}
