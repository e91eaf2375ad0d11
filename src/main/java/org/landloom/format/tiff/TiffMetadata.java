package org.landloom.format.tiff;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.format.ImageMetadata;
import org.landloom.format.XmlDocument;

/** What GDAL and SNAP write into a TIFF's tags about its values. */
final class TiffMetadata {
  private static final Pattern ITEM = Pattern.compile("<Item ([^<>]*)>([^<]*)</Item>");

  private TiffMetadata() {}

  /** Returns the text of GDAL's tag, from the {@link #items} of each channel. */
  static String document(int channels, IntFunction<String> items) {
    return IntStream.range(0, channels)
        .mapToObj(items)
        .collect(Collectors.joining("", "<GDALMetadata>", "</GDALMetadata>"));
  }

  static String items(int channel, @Nullable String name, double scale, double offset) {
    String item = "<Item name=\"%s\" sample=\"%s\" role=\"%s\">%s</Item>";
    String named =
        name == null
            ? ""
            : item.formatted(
                "DESCRIPTION", channel, "description", StringEscapeUtils.escapeXml10(name));
    return scale == 1 && offset == 0
        ? named
        : named
            + item.formatted("SCALE", channel, "scale", scale)
            + item.formatted("OFFSET", channel, "offset", offset);
  }

  static ImageMetadata read(String file, TiffTags tags) throws IOException {
    ImageMetadata metadata = new ImageMetadata(file);
    double[] extras = tags.numbers(Tag.EXTRA_SAMPLES);
    if (extras.length > 0 && extras[extras.length - 1] != 0) {
      metadata.put(tags.number(Tag.SAMPLES_PER_PIXEL, 1) - 1, ImageMetadata.COLOUR, "alpha");
    }
    double[] palette = tags.numbers(Tag.COLOR_MAP);
    for (int code = 0, size = palette.length / 3; code < Math.min(size, 1 << 16); code++) {
      int red = (int) palette[code] >> 8;
      int green = (int) palette[size + code] >> 8;
      int blue = (int) palette[2 * size + code] >> 8;
      // TIFF fills the unused entries with black.
      if (red + green + blue > 0) {
        metadata.put(0, ImageMetadata.PALETTE + code, ImageMetadata.colour(red, green, blue));
      }
    }
    String dimap = tags.text(Tag.SNAP_METADATA);
    if (dimap.contains("<Dimap_Document")) {
      addSnap(file, dimap, tags.number(Tag.SAMPLES_PER_PIXEL, 1), metadata);
    }
    for (Matcher item = ITEM.matcher(tags.text(Tag.GDAL_METADATA)); item.find(); ) {
      String name =
          Objects.toString(StringUtils.substringBetween(item.group(1), "name=\"", "\""), "");
      int channel =
          NumberUtils.toInt(
              StringUtils.substringBetween(item.group(1), "sample=\"", "\""), ImageMetadata.IMAGE);
      metadata.put(channel, name, StringEscapeUtils.unescapeXml(item.group(2)));
    }
    metadata.put(ImageMetadata.IMAGE, ImageMetadata.NO_DATA, tags.text(Tag.GDAL_NODATA));
    return metadata;
  }

  /** Virtual bands are listed too, but need not have a channel. */
  private static void addSnap(String file, String dimap, int channels, ImageMetadata metadata) {
    // The tag's text has been decoded, so the encoding that it declares no longer holds.
    XmlDocument document =
        XmlDocument.parse(file, dimap.replaceFirst("^<\\?xml[^>]*>", "").getBytes(UTF_8));
    metadata.put(
        ImageMetadata.IMAGE,
        "acquisition_date",
        document
            .find("PRODUCT_SCENE_RASTER_START_TIME")
            .map(time -> StringUtils.substringBefore(time.text(), " ").replace('-', ' '))
            .orElse(""));
    List<XmlDocument> bands = document.all("Spectral_Band_Info");
    if (bands.size() > channels) {
      bands.removeIf(band -> text(band, "VIRTUAL_BAND").equals("true"));
    }
    for (int channel = 0; bands.size() == channels && channel < channels; channel++) {
      XmlDocument band = bands.get(channel);
      metadata.put(channel, ImageMetadata.DESCRIPTION, text(band, "BAND_NAME"));
      metadata.put(channel, ImageMetadata.SCALE, text(band, "SCALING_FACTOR"));
      metadata.put(channel, ImageMetadata.OFFSET, text(band, "SCALING_OFFSET"));
      if (text(band, "NO_DATA_VALUE_USED").equals("true")) {
        metadata.put(channel, ImageMetadata.NO_DATA, text(band, "NO_DATA_VALUE"));
      }
    }
  }

  private static String text(XmlDocument band, String name) {
    return band.child(name).map(XmlDocument::text).orElse("");
  }
}
