package org.landloom.scene.input;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.format.XmlDocument;
import org.landloom.scene.ProductName;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * The content of {@code MTD_MSIL1C.xml} or {@code MTD_MSIL2A.xml}.
 *
 * @param scalings by band; decided by the metadata alone, because old scenes were reissued with the
 *     offset of baseline 04.00
 * @param imageFiles names within the product, without their endings
 */
record ProductMetadata(
    String name,
    String level,
    String baseline,
    Instant sensingTime,
    Map<SensorBand, Scaling> scalings,
    List<String> imageFiles,
    @Nullable Double cloudCover,
    @Nullable Geometry footprint) {

  /** The spectral ones come first, each at the position that the metadata calls its band_id. */
  static final List<SensorBand> BANDS = BandNames.of(Sensor.SENTINEL_2);

  static ProductMetadata read(Storage storage, FileLocation file) {
    XmlDocument xml = XmlDocument.read(storage, file);
    return new ProductMetadata(
        ProductName.of(xml.get("PRODUCT_URI", "PRODUCT_URI_2A").text()),
        xml.get("PROCESSING_LEVEL").text().contains("1C") ? "L1C" : "L2A",
        xml.get("PROCESSING_BASELINE").text(),
        xml.get("PRODUCT_START_TIME").as(Instant::parse),
        scalings(xml),
        xml.all("IMAGE_FILE", "IMAGE_FILE_2A").stream().map(XmlDocument::text).toList(),
        xml.find("Cloud_Coverage_Assessment").map(XmlDocument::number).orElse(null),
        xml.find("EXT_POS_LIST").map(list -> list.as(ProductMetadata::polygon)).orElse(null));
  }

  /**
   * Points have the latitude first. In some products, all but the last few have a height of 0 too.
   */
  private static Geometry polygon(String text) {
    double[] numbers =
        Stream.of(text.split("\\s+"))
            .mapToDouble(number -> new BigDecimal(number).doubleValue())
            .toArray();

    boolean heights = numbers.length > 8 && numbers[2] == 0 && numbers[5] == 0 && numbers[8] == 0;
    CoordinateList ring = new CoordinateList();
    for (int i = 0;
        i + 1 < numbers.length;
        i += i + 2 < numbers.length && heights && numbers[i + 2] == 0 ? 3 : 2) {
      ring.add(new Coordinate(numbers[i + 1], numbers[i]), false);
    }
    ring.closeRing();
    return new GeometryFactory()
        .createPolygon(ring.size() < 4 ? new Coordinate[0] : ring.toCoordinateArray());
  }

  private static Map<SensorBand, Scaling> scalings(XmlDocument xml) {
    double quantification =
        xml.get("BOA_QUANTIFICATION_VALUE", "L2A_BOA_QUANTIFICATION_VALUE", "QUANTIFICATION_VALUE")
            .positive();
    List<XmlDocument> offsets = xml.all("BOA_ADD_OFFSET", "RADIO_ADD_OFFSET");
    Map<SensorBand, Scaling> scalings = new HashMap<>();
    for (SensorBand band : BANDS) {
      if (band.isSpectral()) {
        double offset = offsets.isEmpty() ? 0 : offset(xml, offsets, band);
        scalings.put(band, new Scaling(1 / quantification, offset / quantification));
      } else {
        xml.find(
                band.name() + "_QUANTIFICATION_VALUE",
                "L2A_" + band.name() + "_QUANTIFICATION_VALUE")
            .ifPresent(value -> scalings.put(band, new Scaling(1 / value.positive(), 0)));
      }
    }
    return scalings;
  }

  private static double offset(XmlDocument xml, List<XmlDocument> offsets, SensorBand band) {
    return offsets.stream()
        .filter(offset -> offset.attribute("band_id").equals(Integer.toString(BANDS.indexOf(band))))
        .findFirst()
        .orElseThrow(() -> xml.wrong("has no offset for " + band.name()))
        .number();
  }

  Scaling scaling(SensorBand band) {
    return scalings.getOrDefault(band, Scaling.NONE);
  }

  /**
   * Returns the image of a band at a resolution. L2A holds resampled copies beside the native one.
   */
  Optional<String> imageFile(SensorBand band, int resolution) {
    if (level.equals("L1C") && resolution != band.metres()) {
      return Optional.empty();
    }
    String ending =
        level.equals("L1C") ? "_" + band.name() : "_" + band.name() + "_" + resolution + "m";
    return imageFiles.stream().filter(file -> file.endsWith(ending)).findFirst();
  }
}
