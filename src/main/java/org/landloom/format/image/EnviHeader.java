package org.landloom.format.image;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.format.ImageMetadata;
import org.landloom.grid.Crs;
import org.landloom.grid.GeoTransform;
import org.landloom.run.BadInputException;

/**
 * The text beside a flat binary image: lines of {@code key = value}, where a value in braces is a
 * list.
 */
final class EnviHeader {
  private static final Pattern ENTRY =
      Pattern.compile("(?m)^[ \\t]*+([^=\\r\\n;]{1,80}+)=[ \\t]*+(?:\\{([^{}]*+)}|([^\\r\\n]*+))");

  private final String file;
  private final Map<String, String> entries = new HashMap<>();

  EnviHeader(String file, String text) {
    this.file = file;
    if (!text.stripLeading().startsWith("ENVI")) {
      throw new BadInputException(file + " is not an ENVI header. Convert its image to a GeoTIFF.");
    }
    ENTRY
        .matcher(text)
        .results()
        .forEach(
            entry ->
                entries.put(
                    entry.group(1).strip().toLowerCase(Locale.ROOT),
                    requireNonNullElse(entry.group(2), entry.group(3)).strip()));
  }

  String text(String key) {
    return entries.getOrDefault(key, "");
  }

  private List<String> list(String key) {
    return text(key).isEmpty()
        ? List.of()
        : Stream.of(text(key).split(",", -1)).map(String::strip).toList();
  }

  /** Returns a whole number, which is 0 if it is absent, or throws if it is below {@code least}. */
  int count(String key, int least) {
    int count = text(key).isEmpty() ? 0 : NumberUtils.toInt(text(key), -1);
    if (count < least) {
      throw unusable(key);
    }
    return count;
  }

  BadInputException unusable(String key) {
    return new BadInputException(
        "%s has no usable '%s'. Correct the header, or export the image again."
            .formatted(file, key));
  }

  /** The map info ties a pixel, counted from 1 at the first one's outer corner, to a point. */
  Optional<GeoTransform> transform() {
    List<String> info = list("map info");
    if (info.isEmpty()) {
      return Optional.empty();
    }
    double[] six =
        info.stream()
            .skip(1)
            .limit(6)
            .mapToDouble(text -> NumberUtils.toDouble(text, Double.NaN))
            .toArray();
    double degrees =
        info.stream()
            .filter(item -> item.startsWith("rotation"))
            .mapToDouble(
                item ->
                    NumberUtils.toDouble(StringUtils.substringAfter(item, "=").strip(), Double.NaN))
            .sum();
    // GDAL writes a south-up image as a half turn.
    boolean mirrored = Math.abs(degrees) == 180;
    double cos = mirrored ? 1 : Math.cos(Math.toRadians(degrees));
    double sin = mirrored ? 0 : Math.sin(Math.toRadians(degrees));
    return Optional.of(
        Optional.of(six)
            .filter(numbers -> numbers.length == 6)
            .flatMap(
                numbers ->
                    GeoTransform.of(
                        six[2],
                        cos * six[4],
                        sin * six[5],
                        six[3],
                        sin * six[4],
                        (mirrored ? 1 : -cos) * six[5]))
            .orElseThrow(() -> unusable("map info"))
            .from(1 - six[0], 1 - six[1]));
  }

  Optional<Crs> crs() {
    if (!text("coordinate system string").isEmpty()) {
      return Optional.of(Sidecars.crs(file, text("coordinate system string")));
    }
    List<String> info =
        list("map info").stream()
            .map(item -> item.toLowerCase(Locale.ROOT).replace(" ", ""))
            .toList();
    if (info.stream().anyMatch(item -> item.matches("units=(?!meters|degrees).*"))) {
      return Optional.empty();
    }
    return EnviDatum.among(info)
        .flatMap(
            datum ->
                info.get(0).equals("utm") && info.size() > 8
                    ? datum.zone(NumberUtils.toInt(info.get(7)), info.get(8))
                    : Optional.of(Crs.epsg(datum.geographic()))
                        .filter(unused -> info.get(0).startsWith("geographic")));
  }

  ImageMetadata metadata() {
    ImageMetadata metadata = new ImageMetadata(file);
    // Beside a pair for reflectance, the plain gain and offset give radiance.
    String scaling =
        text("data reflectance gain values").isEmpty()
                && text("data reflectance offset values").isEmpty()
            ? "data"
            : "data reflectance";
    metadata.put(ImageMetadata.IMAGE, ImageMetadata.NO_DATA, text("data ignore value"));
    metadata.put(ImageMetadata.IMAGE, "acquisition_date", text("acquisition time"));
    metadata.put(ImageMetadata.IMAGE, "scale_factor", text("reflectance scale factor"));
    Map.of(
            "band names",
            ImageMetadata.DESCRIPTION,
            scaling + " gain values",
            ImageMetadata.SCALE,
            scaling + " offset values",
            ImageMetadata.OFFSET)
        .forEach(
            (key, item) -> {
              List<String> values = list(key);
              IntStream.range(0, values.size())
                  .forEach(channel -> metadata.put(channel, item, values.get(channel)));
            });
    List<String> classes = list("class names");
    double[] levels = ImageMetadata.numbers(String.join(",", list("class lookup")));
    IntStream.range(0, classes.size())
        .forEach(code -> metadata.put(0, ImageMetadata.CATEGORY + code, classes.get(code)));
    for (int i = 0; i + 2 < levels.length; i += 3) {
      metadata.put(
          0,
          ImageMetadata.PALETTE + i / 3,
          ImageMetadata.colour((int) levels[i], (int) levels[i + 1], (int) levels[i + 2]));
    }
    return metadata;
  }
}
