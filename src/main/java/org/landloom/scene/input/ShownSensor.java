package org.landloom.scene.input;

import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.landloom.format.ImageMetadata;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;

/**
 * The sensor that an image's path, metadata and channels show.
 *
 * @param ofProduct true if the image is made from a named product, so that its values are stored as
 *     that sensor's. A mere word such as "landsat" tells only what the bands' numbers mean.
 */
record ShownSensor(Sensor sensor, boolean ofProduct) {
  private static final Sensor ANY_LANDSAT = Sensor.named("Landsat").orElseThrow();

  /**
   * A product in a folder's name or the metadata yields to what the file shows of another sensor.
   */
  static ShownSensor of(Path path, ImageMetadata metadata, List<String> channels) {
    Sensor shown = Sensor.ofFile(path.getName(), channels);
    Optional<Sensor> around =
        Sensor.ofProduct(path.toString())
            .or(() -> SentinelOffset.baseline(path, metadata).map(unused -> Sensor.SENTINEL_2))
            .filter(
                product ->
                    !shown.isKnown()
                        || shown.bandSet().equals(product.bandSet())
                        || (shown.equals(ANY_LANDSAT)
                            && shown.constellation().equals(product.constellation())));
    return Sensor.ofProduct(path.getName())
        .or(() -> around)
        .map(product -> new ShownSensor(product, true))
        .orElseGet(() -> new ShownSensor(shown, false));
  }

  /** Tells whether it is Landsat, without telling what the bands' numbers mean. */
  boolean isAnyLandsat() {
    return sensor.equals(ANY_LANDSAT);
  }

  /** Returns the product's own band for one that has only a common name. */
  SensorBand own(SensorBand band) {
    return ofProduct && band.isSpectral() && !band.sensor().isKnown()
        ? BandNames.of(sensor, band.commonName()).orElse(band)
        : band;
  }
}
