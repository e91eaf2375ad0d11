package org.landloom.cli.doctor;

import java.io.File;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.landloom.format.jpeg2000.Jpeg2000Codec;
import org.landloom.page.MapPicture;
import org.landloom.run.LandloomException;
import org.landloom.run.Settings;
import org.landloom.run.Text;
import org.landloom.storage.ScratchFolder;

/** What landloom needs of this machine. Executors on other machines are not looked at. */
public final class MachineCheck {
  private static final long LEAST_HEAP = 900L << 20;

  private MachineCheck() {}

  /** Runs all checks. */
  public static List<Finding> all(Settings settings) {
    String sen2Cor = settings.texts("correct.command").get(0);
    return List.of(
        Finding.of("Java", () -> java(Runtime.version(), Runtime.getRuntime().maxMemory())),
        Finding.of(
            "Spark",
            () ->
                spark(
                    org.apache.spark.package$.MODULE$.SPARK_VERSION(),
                    scala.util.Properties.versionNumberString())),
        Finding.of("File names", MachineCheck::names).optional(true),
        Finding.of("Temporary folder", MachineCheck::scratch),
        Finding.of("JPEG 2000", MachineCheck::decoder),
        Finding.of(
                "Sen2Cor",
                () ->
                    program(
                        sen2Cor,
                        "Install it and name it in correct.command, or run correct with --method"
                            + " dos1."))
            .optional(!settings.isSet("correct.command")),
        Finding.of(
                "ogr2ogr",
                () -> program("ogr2ogr", "Only file geodatabases need it: install GDAL."))
            .optional(true),
        Finding.of("Fonts", MachineCheck::fonts).optional(true));
  }

  static String java(Runtime.Version version, long heap) {
    if (version.feature() != 17) {
      throw new LandloomException(
          "Spark 3.5 needs Java 17, and this is "
              + version
              + ". Install 17, and point JAVA_HOME to it.");
    } else if (heap < LEAST_HEAP) {
      throw new LandloomException(
          "A heap of "
              + Text.bytes(heap)
              + " is too small. Set LANDLOOM_HEAP=2g, or spark.driver.memory.");
    }
    return version + ", with a heap of " + Text.bytes(heap);
  }

  static String spark(String spark, String scala) {
    String found = spark + " with Scala " + scala;
    if (!spark.startsWith("3.5.") || !scala.startsWith("2.12.")) {
      throw new LandloomException(
          "This is "
              + found
              + ". Point SPARK_HOME to Spark 3.5 with Scala 2.12, or use the launcher.");
    }
    return found;
  }

  private static String names() {
    String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
    if (!encoding.equalsIgnoreCase("UTF-8")) {
      throw new LandloomException(
          "They are read as " + encoding + ", so accents may fail. Set LC_ALL=C.UTF-8.");
    }
    return encoding;
  }

  private static String scratch() {
    try (ScratchFolder folder = new ScratchFolder(null)) {
      return FileUtils.getTempDirectoryPath()
          + ", with "
          + Text.bytes(folder.file(".").getUsableSpace())
          + " free";
    } catch (LandloomException e) {
      throw new LandloomException(
          e.getMessage() + ". Choose another with JAVA_OPTS=-Djava.io.tmpdir=FOLDER.", e);
    }
  }

  private static String decoder() {
    return "OpenJPEG " + Jpeg2000Codec.selfTest() + " decodes a test image";
  }

  private static String program(String name, String wayOut) {
    Stream<File> places =
        name.contains(File.separator)
            ? Stream.of(new File(name))
            : Stream.of(Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator))
                .map(folder -> new File(folder, name));
    return places
        .filter(file -> file.isFile() && file.canExecute())
        .findFirst()
        .orElseThrow(() -> new LandloomException(name + " was not found. " + wayOut))
        .getPath();
  }

  private static String fonts() {
    MapPicture.missingFonts()
        .ifPresent(
            problem -> {
              throw new LandloomException(problem);
            });
    return "found";
  }
}
