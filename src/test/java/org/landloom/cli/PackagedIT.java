package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import geotrellis.proj4.CRS;
import geotrellis.raster.ShortRawArrayTile;
import geotrellis.raster.io.geotiff.SinglebandGeoTiff$;
import geotrellis.vector.Extent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

class PackagedIT {
  @TempDir Path folder;

  @Test
  void launcherRunsTheDemoFromAnyFolder() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), Packaged.LAUNCHER);
    Outcome outcome =
        Program.run(new ProcessBuilder(link.toString(), "demo").directory(folder.toFile())).ok();
    assertThat(outcome.out())
        .contains("synthetic", "Patches kept", "SELECT", "Arable land", "wheat");
    assertThat(folder.resolve("landloom-demo/report.html")).isNotEmptyFile();
    assertThat(outcome.err().lines()).allMatch(line -> line.matches("\\[\\d+:\\d\\d] .*"));
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("link", "landloom-demo");
  }

  /** Reading a GeoTIFF is what fails when GeoTrellis meets Spark's cats. */
  @Test
  void jarRunsUnderSparkSubmitBesideSparksOldCats() {
    assertThat(
            Packaged.SPARK_HOME
                .resolve("jars")
                .toFile()
                .list((parent, name) -> name.startsWith("cats")))
        .containsExactly("cats-kernel_2.12-2.1.1.jar");
    Path inputs = folder.resolve("in");
    Fixtures.write(Fixtures.product(1), inputs);
    short[] red = new short[120 * 120];
    Arrays.fill(red, (short) 500);
    SinglebandGeoTiff$.MODULE$
        .apply(
            new ShortRawArrayTile(red, 120, 120),
            new Extent(Fixtures.ULX, Fixtures.ULY - 1200, Fixtures.ULX + 1200, Fixtures.ULY),
            CRS.fromEpsgCode(Fixtures.EPSG))
        .write(inputs.resolve("stack.tif").toString(), false);
    Path config =
        Texts.write(
            folder.resolve("run.conf"),
            """
            patches { input = ["%s"], bands = [B04], out = "%s" }
            corine.path = "%s"
            """
                .formatted(inputs, folder.resolve("out"), Fixtures.landCover(folder)));
    Outcome outcome =
        Program.run(Packaged.submit(Packaged.JAR, "patches", "--config", config)).ok();
    assertThat(outcome.count("Products done")).isEqualTo(2);
    assertThat(outcome.count("Patches kept")).isEqualTo(7);
    assertThat(outcome.err()).doesNotContain("INFO");
    // The native LMDB and its bindings must survive shading too.
    assertThat(
            Program.run(
                    Packaged.LAUNCHER,
                    "export",
                    folder.resolve("out"),
                    "--format",
                    "lmdb",
                    "--out",
                    folder.resolve("lmdb"))
                .ok()
                .count("Patches"))
        .isEqualTo(7);
  }

  @Test
  void extensionGivesAPlainSessionAllFunctions() {
    Path archive = folder.resolve("out");
    Cli.run(
            "patches",
            "--input",
            Fixtures.write(Fixtures.product(1), folder),
            "--bands",
            "B04",
            "--out",
            archive)
        .ok();
    Path program =
        Texts.write(
            folder.resolve("Notebook.java"),
            """
            public class Notebook {
              public static void main(String[] query) {
                var spark = org.apache.spark.sql.SparkSession.builder().getOrCreate();
                System.out.println(spark.sql(query[0]).first());
                spark.stop();
              }
            }\
            """);
    String jars = Packaged.SPARK_HOME.resolve("jars").toString();
    Path bin = Path.of(System.getProperty("java.home"), "bin");
    Program.run(bin.resolve("javac"), "-proc:none", "-cp", jars + "/*", program).ok();
    Program.run(
            bin.resolve("jar"),
            "cf",
            folder.resolve("notebook.jar"),
            "-C",
            folder,
            "Notebook.class")
        .ok();
    String query =
        "SELECT count(*), max(ST_Area(RS_Envelope(band_raster(B04)))),"
            + " max(RS_SRID(reflectance_raster(B04))) FROM landloom_pixels('"
            + archive
            + "')";
    Outcome outcome =
        Program.run(
            Packaged.submit(
                "--jars",
                Packaged.JAR,
                "--conf",
                "spark.sql.extensions=org.landloom.sql.LandloomExtensions",
                "--class",
                "Notebook",
                folder.resolve("notebook.jar"),
                query));
    assertThat(outcome.ok().out()).contains("[9,1440000.0,32633]");
  }
}
