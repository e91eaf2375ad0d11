package org.landloom.format.image;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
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
      addClasses(bands.get(i), channel, metadata);
      for (XmlDocument item :
          bands.get(i).children("Description|Scale|Offset|NoDataValue|ColorInterp")) {
        metadata.put(channel, item.name(), item.text());
      }
    }
    return metadata;
  }

  private static void addClasses(XmlDocument band, int channel, ImageMetadata metadata) {
    band.child("GDALRasterAttributeTable")
        .ifPresent(table -> addAttributes(table, channel, metadata));
    List<XmlDocument> names =
        band.child("CategoryNames").map(all -> all.children("Category")).orElse(List.of());
    for (int code = 0; code < names.size(); code++) {
      metadata.put(channel, ImageMetadata.CATEGORY + code, names.get(code).text());
    }
    List<XmlDocument> colours =
        band.child("ColorTable").map(all -> all.children("Entry")).orElse(List.of());
    for (int code = 0; code < colours.size(); code++) {
      XmlDocument entry = colours.get(code);
      metadata.put(
          channel,
          ImageMetadata.PALETTE + code,
          colour(Stream.of("c1", "c2", "c3").map(entry::attribute)));
    }
  }

  /**
   * A column has one of GDAL's usages, or only a name that tells. Without values, rows count from
   * 0.
   */
  private static void addAttributes(XmlDocument table, int channel, ImageMetadata metadata) {
    List<String> columns =
        table.children("FieldDefn").stream()
            .map(
                field ->
                    Stream.of("Usage", "Name")
                        .map(part -> field.child(part).map(XmlDocument::text).orElse(""))
                        .collect(Collectors.joining(" ")))
            .toList();
    ToIntFunction<String> column =
        pattern -> ListUtils.indexOf(columns, own -> own.matches("(?i)" + pattern));
    int value = column.applyAsInt("5 .*|0 (value|code)");
    int name = column.applyAsInt("2 .*|0 (class_?)?(names?|labels?)|0 (class|category)");
    int[] colour =
        Stream.of("6 .*|0 r(ed)?", "7 .*|0 g(reen)?", "8 .*|0 b(lue)?").mapToInt(column).toArray();
    for (XmlDocument row : table.children("Row")) {
      List<XmlDocument> cells = row.children("F");
      IntFunction<String> cell =
          place -> place >= 0 && place < cells.size() ? cells.get(place).text() : "";
      String code = value < 0 ? row.attribute("index") : cell.apply(value);
      metadata.put(channel, ImageMetadata.CATEGORY + code, cell.apply(name));
      metadata.put(
          channel, ImageMetadata.PALETTE + code, colour(IntStream.of(colour).mapToObj(cell)));
    }
  }

  /** Returns an empty text unless all three parts are whole numbers. */
  private static String colour(Stream<String> parts) {
    int[] levels = parts.mapToInt(part -> NumberUtils.toInt(part, -1)).toArray();
    return IntStream.of(levels).anyMatch(level -> level < 0)
        ? ""
        : ImageMetadata.colour(levels[0], levels[1], levels[2]);
  }

  private static void addItems(XmlDocument parent, int channel, ImageMetadata metadata) {
    parent.children("Metadata").stream()
        .filter(domain -> domain.attribute("domain").isEmpty())
        .flatMap(domain -> domain.children("MDI").stream())
        .forEach(item -> metadata.put(channel, item.attribute("key"), item.text()));
  }
}
