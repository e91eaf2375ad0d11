package org.landloom.scene.input;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.image.ImageFile;
import org.landloom.grid.SampleType;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.run.Limits;
import org.landloom.run.Text;
import org.landloom.scene.Acquisition;
import org.landloom.scene.Band;
import org.landloom.scene.BandSource;
import org.landloom.scene.Saturation;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.landloom.storage.TextDecoding;

/** Reads a Landsat 4 to 9 scene of Collection 2 Level-2, from its MTL file or its tar. */
final class LandsatScene {
  private static final String REFLECTANCE = "LEVEL2_SURFACE_REFLECTANCE_PARAMETERS";
  private static final int LAST_BAND = 7;

  private static final String CONTENTS = "PRODUCT_CONTENTS";
  private static final String ATTRIBUTES = "IMAGE_ATTRIBUTES";

  /** A band's file. Its {@code number} is 0 for the quality band. */
  private record Image(SensorBand type, int number, FileLocation file, Scaling scaling) {
    Band band(Storage storage, @Nullable BandSource saturated) {
      BandSource source = source(storage, file);
      if (saturated != null && number > 0 && source.type() == SampleType.UINT16) {
        if (!saturated.frame().equals(source.frame())) {
          throw new BadInputException(
              "%s lies on another grid than %s. Clip it as the bands were clipped, or remove it."
                  .formatted(Storage.display(saturated.file().path()), file.fileName()));
        }
        source = source.withSaturation(new Saturation(saturated, number - 1));
      }
      return Band.of(type, source, 0, scaling, type.valid()).scaled(scaling, Band.Origin.PRODUCT);
    }
  }

  private final String shown;
  private final String mtl;

  private LandsatScene(String shown, String mtl) {
    this.shown = shown;
    this.mtl = mtl;
  }

  private static BandSource source(Storage storage, FileLocation file) {
    try (ImageFile image = ImageFile.open(storage, file)) {
      return BandSource.of(file, image, Optional.empty());
    }
  }

  static boolean isMetadata(String name) {
    return name.matches("(?i)(.*/)?[^./][^/]*_MTL\\.txt");
  }

  /** Tells whether a file stands for a whole scene. */
  static boolean isOne(String name) {
    return isMetadata(name)
        || name.matches("(?is)[^.].*\\.tar|L[CETO]0\\d_.*\\.(zip|tar\\.gz|tgz)");
  }

  /** Returns where the MTL file of an image would be, if that is named as Landsat's are. */
  static Optional<Path> metadataOf(Path image) {
    return Optional.of(image.getName())
        .filter(name -> name.matches("(?is)L[CETO]0\\d_.*"))
        .map(name -> Storage.child(image.getParent(), StringUtils.left(name, 40) + "_MTL.txt"));
  }

  static Scene read(Storage storage, Path path, SceneOptions options) {
    if (path.getName().matches("(?is).*gz")) {
      throw new BadInputException(
          Storage.display(path)
              + " is compressed, and cannot be read in place. Unpack it with: "
              + Advice.command(
                  "tar", "-xzf", Storage.display(path), "-C", Storage.display(path.getParent())));
    }
    Map<String, FileLocation> files = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    boolean loose = isMetadata(path.getName());
    if (loose) {
      storage
          .list(path.getParent())
          .forEach(
              file -> files.put(file.getPath().getName(), new FileLocation(file.getPath(), null)));
    } else {
      FileLocation.tree(storage, path).values().forEach(file -> files.put(file.fileName(), file));
    }
    List<String> found =
        loose
            ? List.of(path.getName())
            : files.keySet().stream().filter(LandsatScene::isMetadata).toList();
    if (found.size() != 1) {
      throw new BadInputException(
          "%s holds %s, where a Landsat scene has one. Unpack it, and give the folder."
              .formatted(Storage.display(path), Text.count(found.size(), "MTL.txt file")));
    }
    try (ByteSource source = requireNonNull(files.get(found.get(0))).open(storage)) {
      Limits.check(source.name(), source.size(), Limits.XML_BYTES, "bytes");
      return new LandsatScene(source.name(), TextDecoding.decode(source.readAll()))
          .scene(storage, path, files, options);
    }
  }

  private Scene scene(
      Storage storage, Path path, Map<String, FileLocation> files, SceneOptions options) {
    if (!mtl.contains(REFLECTANCE)) {
      throw new BadInputException(
          shown
              + " is not of Collection 2 Level-2, or is cut off. Fetch the scene's surface"
              + " reflectance (L2SP).");
    }
    Sensor sensor =
        Sensor.named(value(ATTRIBUTES, "SPACECRAFT_ID").replace('_', ' '))
            .orElseThrow(() -> damaged("SPACECRAFT_ID"));
    List<Image> images = new ArrayList<>();
    for (int number = 1; number <= LAST_BAND; number++) {
      String suffix = "_BAND_" + number;
      SensorBand type = BandNames.of(sensor, "B" + number).orElse(null);
      FileLocation file = type == null ? null : files.get(value(CONTENTS, "FILE_NAME" + suffix));
      if (type != null && file != null) {
        images.add(
            new Image(
                type,
                number,
                file,
                new Scaling(
                    number("REFLECTANCE_MULT" + suffix), number("REFLECTANCE_ADD" + suffix))));
      }
    }
    if (images.isEmpty()) {
      throw new BadInputException(
          shown + " has none of its bands' files beside it. Fetch them too.");
    }
    String qualityName = value(CONTENTS, "FILE_NAME_QUALITY_L1_PIXEL");
    FileLocation quality = files.get(qualityName);
    if (quality != null) {
      images.add(
          new Image(
              BandNames.of(sensor, SensorBand.QUALITY).orElseThrow(), 0, quality, Scaling.NONE));
    } else if (options.masked()) {
      throw new BadInputException(
          "%s lacks %s, so clouds cannot be masked. Fetch it, or add --set scenes.mask=false."
              .formatted(shown, qualityName));
    }
    BandSource saturated =
        Optional.ofNullable(files.get(qualityName.replace("QA_PIXEL", "QA_RADSAT")))
            .filter(file -> options.pictureSize() == 0 && !file.equals(quality))
            .map(file -> source(storage, file))
            .orElse(null);
    List<Band> bands =
        options.among(images, Image::type).stream()
            .map(image -> image.band(storage, saturated))
            .toList();
    return new Scene(value(CONTENTS, "LANDSAT_PRODUCT_ID"), path, sensor, acquisition(), bands, 0);
  }

  private Acquisition acquisition() {
    LocalDate date =
        Dates.parse(value(ATTRIBUTES, "DATE_ACQUIRED")).orElseThrow(() -> damaged("DATE_ACQUIRED"));
    try {
      return new Acquisition(
          Stream.of("WRS_PATH", "WRS_ROW")
              .map(key -> StringUtils.leftPad(value(ATTRIBUTES, key), 3, '0'))
              .collect(Collectors.joining()),
          Instant.parse(date + "T" + value(ATTRIBUTES, "SCENE_CENTER_TIME"))
              .truncatedTo(ChronoUnit.MILLIS),
          value(CONTENTS, "PROCESSING_LEVEL"),
          null,
          null);
    } catch (DateTimeException e) {
      throw damaged("SCENE_CENTER_TIME");
    }
  }

  /** Keys recur in the groups of Level-1, with other values. */
  private String value(String group, String key) {
    String own =
        Objects.toString(StringUtils.substringBetween(mtl, "GROUP = " + group, "END_GROUP"), "");
    Matcher line = Pattern.compile("\\s" + key + " *= *\"?([^\"\\r\\n]+)").matcher(own);
    if (!line.find()) {
      throw damaged(key);
    }
    return line.group(1).strip();
  }

  private double number(String key) {
    double number = NumberUtils.toDouble(value(REFLECTANCE, key), Double.NaN);
    if (!Double.isFinite(number)) {
      throw damaged(key);
    }
    return number;
  }

  private BadInputException damaged(String key) {
    return new BadInputException(shown + " has no readable " + key + ". Fetch it again.");
  }
}
