package org.landloom.scene.sensor;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.run.Limits;
import org.landloom.run.Text;
import org.landloom.scene.Scaling;
import org.landloom.storage.ByteSource;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.landloom.storage.TextDecoding;

/** Reads a Landsat 4 to 9 scene of Collection 2 Level-2, from its MTL file or its tar. */
final class LandsatScene {
  private static final String REFLECTANCE = "LEVEL2_SURFACE_REFLECTANCE_PARAMETERS";
  private static final List<String> BANDS =
      List.of("blue", "green", "red", "nir", "swir1", "swir2");

  private final String shown;
  private final String mtl;

  private LandsatScene(String shown, String mtl) {
    this.shown = shown;
    this.mtl = mtl;
  }

  static boolean isMetadata(String name) {
    return name.matches("(?i)(.*/)?[^./][^/]*_MTL\\.txt");
  }

  static Observation read(Storage storage, Path path, SensorOptions options) {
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
          .observation(storage, path, files, options);
    }
  }

  private Observation observation(
      Storage storage, Path path, Map<String, FileLocation> files, SensorOptions options) {
    if (!mtl.contains(REFLECTANCE)) {
      throw new BadInputException(
          shown
              + " is not of Collection 2 Level-2, or is cut off. Fetch the scene's surface"
              + " reflectance (L2SP).");
    }
    String numbers = value("IMAGE_ATTRIBUTES", "SENSOR_ID").startsWith("OLI") ? "234567" : "123457";
    SortedMap<String, Layer> layers = new TreeMap<>();
    for (int band = 0; band < BANDS.size(); band++) {
      String suffix = "_BAND_" + numbers.charAt(band);
      FileLocation file = files.get(value("PRODUCT_CONTENTS", "FILE_NAME" + suffix));
      if (file != null) {
        Scaling scaling =
            new Scaling(number("REFLECTANCE_MULT" + suffix), number("REFLECTANCE_ADD" + suffix));
        layers.put(
            BANDS.get(band),
            new Layer(source(storage, file), 0, scaling, Layer.Valid.ALL.without(0), null, false));
      }
    }
    String qualityName = value("PRODUCT_CONTENTS", "FILE_NAME_QUALITY_L1_PIXEL");
    FileLocation quality = files.get(qualityName);
    if (quality != null) {
      layers.put(
          Observation.QUALITY, Layer.ofFlags(source(storage, quality), 0, QualityFlags.LANDSAT));
    } else if (options.mask()) {
      throw new BadInputException(
          "%s lacks %s, so clouds cannot be masked. Fetch it, or add --set scenes.mask=false."
              .formatted(shown, qualityName));
    }
    LocalDate date =
        Dates.parse(value("IMAGE_ATTRIBUTES", "DATE_ACQUIRED"))
            .orElseThrow(() -> damaged("DATE_ACQUIRED"));
    return new Observation(
        value("PRODUCT_CONTENTS", "LANDSAT_PRODUCT_ID"),
        path,
        value("IMAGE_ATTRIBUTES", "SPACECRAFT_ID").replace("LANDSAT_", "Landsat "),
        date,
        layers,
        false);
  }

  private static Layer.Source source(Storage storage, FileLocation file) {
    try (ByteSource bytes = file.open(storage)) {
      return Layer.Source.of(file, new GeoTiffFile(bytes));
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
