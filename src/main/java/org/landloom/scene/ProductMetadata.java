package org.landloom.scene;

import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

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
    Map<Band, Scaling> scalings,
    List<String> imageFiles) {

  static ProductMetadata read(Storage storage, FileLocation file) {
    XmlDocument xml = XmlDocument.read(storage, file);
    return new ProductMetadata(
        ProductName.of(xml.get("PRODUCT_URI", "PRODUCT_URI_2A").text()),
        xml.get("PROCESSING_LEVEL").text().contains("1C") ? "L1C" : "L2A",
        xml.get("PROCESSING_BASELINE").text(),
        xml.get("PRODUCT_START_TIME").as(Instant::parse),
        scalings(xml),
        xml.all("IMAGE_FILE", "IMAGE_FILE_2A").stream().map(XmlDocument::text).toList());
  }

  private static Map<Band, Scaling> scalings(XmlDocument xml) {
    double quantification =
        xml.get("BOA_QUANTIFICATION_VALUE", "L2A_BOA_QUANTIFICATION_VALUE", "QUANTIFICATION_VALUE")
            .positive();
    List<XmlDocument> offsets = xml.all("BOA_ADD_OFFSET", "RADIO_ADD_OFFSET");
    Map<Band, Scaling> scalings = new EnumMap<>(Band.class);
    for (Band band : Band.values()) {
      if (band.isSpectral()) {
        double offset = offsets.isEmpty() ? 0 : offset(xml, offsets, band);
        scalings.put(band, new Scaling(1 / quantification, offset / quantification));
      } else {
        xml.find(band + "_QUANTIFICATION_VALUE", "L2A_" + band + "_QUANTIFICATION_VALUE")
            .ifPresent(value -> scalings.put(band, new Scaling(1 / value.positive(), 0)));
      }
    }
    return scalings;
  }

  private static double offset(XmlDocument xml, List<XmlDocument> offsets, Band band) {
    return offsets.stream()
        .filter(
            offset ->
                offset.attribute("band_id").equals(Integer.toString(Band.spectral().indexOf(band))))
        .findFirst()
        .orElseThrow(() -> xml.wrong("has no offset for " + band))
        .number();
  }

  Scaling scaling(Band band) {
    return scalings.getOrDefault(band, Scaling.NONE);
  }

  /** Returns the image of a band at its native resolution; L2A also holds resampled copies. */
  Optional<String> imageFile(Band band) {
    String ending = level.equals("L1C") ? "_" + band : "_" + band + "_" + band.resolution() + "m";
    return imageFiles.stream().filter(file -> file.endsWith(ending)).findFirst();
  }
}
