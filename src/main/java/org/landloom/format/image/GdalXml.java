package org.landloom.format.image;

import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.format.ImageMetadata;
import org.landloom.format.XmlDocument;
import org.landloom.grid.Crs;
import org.landloom.grid.GeoTransform;

/** The elements that GDAL's .aux.xml and VRT files have in common. */
final class GdalXml {
  private GdalXml() {}

  static Optional<GeoTransform> transform(XmlDocument root) {
    return root.child("GeoTransform")
        .flatMap(element -> GeoTransform.of(ImageMetadata.numbers(element.text())));
  }

  static Optional<Crs> crs(XmlDocument root) {
    return root.child("SRS")
        .map(XmlDocument::text)
        .filter(text -> !text.isEmpty())
        .map(text -> Sidecars.crs(root.file(), text));
  }

  static ImageMetadata metadata(XmlDocument root) {
    ImageMetadata metadata = new ImageMetadata(root.file());
    addItems(root, ImageMetadata.IMAGE, metadata);
    List<XmlDocument> bands = root.children("(PAM|VRT)RasterBand");
    for (int i = 0; i < bands.size(); i++) {
      int channel = NumberUtils.toInt(bands.get(i).attribute("band"), i + 1) - 1;
      addItems(bands.get(i), channel, metadata);
      for (XmlDocument item :
          bands.get(i).children("Description|Scale|Offset|NoDataValue|ColorInterp")) {
        metadata.put(channel, item.name(), item.text());
      }
    }
    return metadata;
  }

  private static void addItems(XmlDocument parent, int channel, ImageMetadata metadata) {
    parent.children("Metadata").stream()
        .filter(domain -> domain.attribute("domain").isEmpty())
        .flatMap(domain -> domain.children("MDI").stream())
        .forEach(item -> metadata.put(channel, item.attribute("key"), item.text()));
  }
}
