package org.landloom.tiles;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.examples.NdviLayer;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Packaged;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

/** GeoTrellis needs cats 2.10, and Spark puts 2.1.1 first. See cats.shared in pom.xml. */
class GeoTrellisIT {
  private static final Path SOURCE =
      Packaged.HOME.resolve("src/test/java/org/landloom/tiles/GeoTrellisProgram.java");
  private static final String MAVEN_CLASS_PATH = System.getProperty("java.class.path");
  private static final List<String> SETTINGS =
      List.of(
          "spark.master=local[2]",
          "spark.driver.host=127.0.0.1",
          "spark.driver.bindAddress=127.0.0.1",
          "spark.ui.enabled=false");

  /**
   * Methods that cats added to Semigroup and Monoid. Implementations only pass calls on to them.
   */
  private static final String LATER_METHODS =
      "cats/kernel/(Semigroup|Monoid)[$\\w]*\\.[$\\w]*(reverse|intercalate)\\b.*";

  @TempDir Path folder;

  private static List<File> sparkThenJar() {
    return Stream.concat(
            Stream.of(Packaged.SPARK_HOME.resolve("jars").toFile().listFiles()).sorted(),
            Stream.of(Packaged.JAR.toFile()))
        .toList();
  }

  private static List<String> entries() throws IOException {
    try (ZipFile jar = new ZipFile(Packaged.JAR.toFile())) {
      return jar.stream().map(ZipEntry::getName).toList();
    }
  }

  @Test
  void jarHasTheEpsgTablesAndNothingOfSparks() throws IOException {
    assertThat(entries()).contains("proj4/nad/epsg", "proj4/wkt/epsg.properties");
    String sparks =
        "(spire/|algebra/|cats/kernel/|scala/(Option|reflect/|xml/)|com/fasterxml/"
            + "|org/apache/(avro|hadoop/fs|commons/io)/).*class";
    assertThat(entries().stream().filter(Pattern.compile(sparks).asMatchPredicate())).isEmpty();
  }

  @Test
  void referencesResolveWithSparksJarsFirst() throws IOException {
    List<URL> urls = new ArrayList<>();
    for (File jar : sparkThenJar()) {
      urls.add(jar.toURI().toURL());
    }
    String from =
        "(geotrellis|cats|io/circe|io/lemonlabs|monocle|fs2|org/landloom/shaded)/.*\\.class";
    String into =
        "(spire|algebra|cats|shapeless|geotrellis|scala/collection/compat|org/landloom/shaded"
            + "|org/locationtech|com/github/benmanes|org/apache/(avro|commons/io))/.*";
    Map<String, String> users = new TreeMap<>();
    try (URLClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Linkage linkage = new Linkage(loader);
      for (String entry :
          entries().stream().filter(Pattern.compile(from).asMatchPredicate()).toList()) {
        linkage
            .unresolved(entry.replace(".class", ""), Pattern.compile(into).asMatchPredicate())
            .forEach(reference -> users.put(reference, entry));
      }
    }
    // That these are found shows that the check sees Spark's cats.
    assertThat(users.keySet().removeIf(reference -> reference.matches(LATER_METHODS))).isTrue();
    assertThat(users).isEmpty();
  }

  /** Compiles a user's program into a jar. */
  private Path compiled(Path source, boolean againstShadedJar) {
    String shaded =
        sparkThenJar().stream().map(File::toString).collect(Collectors.joining(File.pathSeparator));
    Path classes = folder.resolve("classes");
    List<String> options =
        Program.words(
            "-proc:none",
            "-cp",
            againstShadedJar ? shaded : MAVEN_CLASS_PATH,
            "-d",
            classes,
            source);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, options.toArray(String[]::new)))
        .isZero();
    Map<String, byte[]> files = new TreeMap<>();
    Texts.tree(classes).forEach((name, file) -> files.put(name, Texts.bytes(file)));
    return Texts.write(folder.resolve("program.jar"), Texts.zip(files, ZipEntry.DEFLATED));
  }

  private static List<String> submit(Class<?> main, Path jar, String serializer) {
    return Packaged.submit(
        SETTINGS.stream().map(setting -> List.of("--conf", setting)).toList(),
        "--conf",
        "spark.serializer=org.apache.spark.serializer." + serializer,
        "--jars",
        Packaged.JAR,
        "--class",
        main.getName(),
        jar);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void programRunsUnderSparkSubmit(boolean againstShadedJar) {
    assertRuns(
        submit(GeoTrellisProgram.class, compiled(SOURCE, againstShadedJar), "KryoSerializer"));
  }

  @ParameterizedTest
  @CsvSource({"true, JavaSerializer", "false, KryoSerializer"})
  void ndviExampleRunsUnderSparkSubmit(boolean againstShadedJar, String serializer) {
    Path product =
        Fixtures.write(
            Fixtures.product(1),
            folder,
            List.of(Bands.B04, Bands.B08, Bands.SCL),
            (band, column, row) ->
                band.equals(Bands.B08)
                    ? 2000 + 9 * column
                    : band.equals(Bands.SCL) ? 4 : column + row == 0 ? 0 : 1500 + 2 * row);
    Path jar = compiled(Packaged.HOME.resolve("examples/NdviLayer.java"), againstShadedJar);
    Path out = folder.resolve("ndvi");
    assertThat(
            Program.run(
                    submit(NdviLayer.class, jar, serializer),
                    product,
                    Fixtures.landCover(folder),
                    out)
                .ok()
                .out())
        .containsPattern("0 +\\|0 +\\|\\[Non-irrigated arable land]")
        .containsPattern("1 +\\|0 +\\|\\[Broad-leaved forest]");
    Gdal.python(
        """
        image = gdal.Open(sys.argv[1] + '.tif')
        assert image.GetGeoTransform() == (400020, 10, 0, 5800020, 0, -10)
        assert image.GetSpatialRef().GetAuthorityCode(None) == '32633'
        row, column = np.indices((360, 360))
        # The product's offset is -1000.
        red, nir = 500 + 2 * row, 1000 + 9 * column
        expected = np.where(row + column == 0, np.nan, (nir - red) / (nir + red))
        np.testing.assert_allclose(image.ReadAsArray(), expected, atol=1e-6)
        png = gdal.Open(sys.argv[1] + '.png')
        if png.RasterCount == 1:
            png = gdal.Translate('', png, format='MEM', rgbExpand='rgba')
        colours = png.ReadAsArray()
        assert colours[3, 0, 0] == 0
        assert bytes(colours[:, 359, 0]).hex() == '4575b4ff'
        assert bytes(colours[:, 0, 359]).hex() == '4daf4aff'
        """,
        out);
  }

  @Test
  void programRunsOnMavensClassPath() {
    assertRuns(
        Program.words(
            Packaged.JAVA,
            "@" + Packaged.HOME.resolve("conf/jvm.options"),
            "-XX:TieredStopAtLevel=1",
            SETTINGS.stream().map(setting -> "-D" + setting).toList(),
            "-Dspark.serializer=org.apache.spark.serializer.KryoSerializer",
            "-cp",
            MAVEN_CLASS_PATH,
            GeoTrellisProgram.class.getName()));
  }

  private void assertRuns(List<String> command) {
    Path band = folder.resolve("band.jp2");
    Gdal.python(
        """
        image = gdal.GetDriverByName('MEM').Create('', 32, 32, 1, gdal.GDT_UInt16)
        image.WriteArray(np.kron([[10, 20], [30, 40]], np.ones((16, 16))))
        image.SetProjection('EPSG:32633')
        image.SetGeoTransform([400000, 10, 0, 5800000, 0, -10])
        gdal.Translate(sys.argv[1], image, creationOptions=['REVERSIBLE=YES', 'QUALITY=100'])
        """,
        band);
    assertThat(Program.run(command, band).ok().out())
        .contains(
            "\"extent\":{\"xmin\":400000.0,\"ymin\":5799680.0,\"xmax\":400320.0,\"ymax\":5800000.0}",
            "\"minKey\":{\"col\":0,\"row\":0},\"maxKey\":{\"col\":1,\"row\":1}",
            "histogram 1024 80.0",
            "reprojected (0,80)");
  }
}
