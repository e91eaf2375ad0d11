package org.landloom.scene.input;

import java.time.LocalDate;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.format.ImageMetadata;
import org.landloom.run.Dates;
import org.landloom.scene.sensor.Scaling;

/**
 * Since baseline 04.00, Sentinel-2 stores reflectance + 1000, also where it reprocessed older
 * scenes.
 */
final class SentinelOffset {
  /** The first day of baseline 04.00. */
  static final LocalDate FIRST_DAY = LocalDate.of(2022, 1, 25);

  private static final Pattern BASELINE =
      Pattern.compile("MSIL(?:1C|2A)_\\d{8}T\\d{6}_N(\\d\\d)(\\d\\d)_");
  private static final Scaling SHIFTED = new Scaling(0.0001, -0.1);

  private SentinelOffset() {}

  /** Returns the baseline in GDAL's metadata, else in the last product name in the file's path. */
  static Optional<String> baseline(Path file, ImageMetadata metadata) {
    return metadata
        .text(ImageMetadata.IMAGE, "PROCESSING_BASELINE")
        .filter(text -> text.matches("\\d\\d\\.\\d\\d"))
        .or(
            () ->
                BASELINE
                    .matcher(file.toString())
                    .results()
                    .map(name -> name.group(1) + "." + name.group(2))
                    .reduce((first, last) -> last));
  }

  /** Returns the scaling of a band's whole numbers if they are known to have the offset. */
  static Optional<Scaling> of(Path file, ImageMetadata metadata, int channel) {
    // Nobody but ESA writes these bands as JPEG 2000, so a date is enough there.
    boolean shifted =
        baseline(file, metadata)
            .map(baseline -> baseline.compareTo("04") > 0)
            .orElseGet(
                () ->
                    file.getName().matches("(?is).*\\.jp2")
                        && Dates.within(file.getName())
                            .filter(day -> !day.isBefore(FIRST_DAY))
                            .isPresent());
    return Stream.of("BOA_ADD_OFFSET", "RADIO_ADD_OFFSET")
        .flatMap(item -> metadata.number(channel, item).stream())
        .map(offset -> new Scaling(SHIFTED.scale(), offset / 10_000))
        .findFirst()
        .or(() -> Optional.of(SHIFTED).filter(unused -> shifted));
  }
}
