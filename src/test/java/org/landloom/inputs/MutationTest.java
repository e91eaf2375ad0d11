package org.landloom.inputs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.analysis.phenology.RunSettings;
import org.landloom.analysis.phenology.fit.FitSettings;
import org.landloom.analysis.phenology.fit.SeasonFinder;
import org.landloom.analysis.phenology.series.SeriesFiles;
import org.landloom.analysis.phenology.series.SeriesJob;
import org.landloom.format.RasterFile;
import org.landloom.format.image.ImageFile;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.format.polygons.Feature;
import org.landloom.format.polygons.FeatureReader;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.format.polygons.PolygonRepair;
import org.landloom.format.polygons.PolygonSource;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Frame;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneReader;
import org.landloom.scene.input.DateList;
import org.landloom.scene.input.SafeChecksums;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.input.ValueOverride;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Meadows;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/** Damaged copies of sound files are read, or refused by name. Nothing else may happen. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationTest {
  private static final Storage STORAGE = TestSpark.STORAGE;
  private static final Journal SILENT = new Journal(line -> {});
  private static final int ROUNDS = Integer.getInteger("mutations", 300);

  @TempDir Path folder;

  /** Half of the changes fall into the first bytes, where the headers are. */
  private static byte[] mutant(byte[] sound, SplittableRandom random) {
    byte[] bytes = sound.clone();
    int at = random.nextInt(random.nextBoolean() ? Math.min(400, bytes.length) : bytes.length);
    int end = Math.min(bytes.length, at + 1 + random.nextInt(8));
    switch (random.nextInt(6)) {
      case 0 -> bytes = Arrays.copyOf(bytes, at);
      case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 2 -> Arrays.fill(bytes, at, end, (byte) 0);
      case 3 -> Arrays.fill(bytes, at, end, (byte) (random.nextBoolean() ? 0xFF : 0x7F));
      case 4 ->
          bytes =
              ArrayUtils.addAll(
                  Arrays.copyOf(bytes, at), Arrays.copyOfRange(bytes, end, bytes.length));
      default ->
          bytes =
              ArrayUtils.addAll(
                  Arrays.copyOf(bytes, end), Arrays.copyOfRange(bytes, at, bytes.length));
    }
    return bytes;
  }

  private void mutate(Path file, Runnable read) {
    read.run();
    byte[] sound = Texts.bytes(file);
    int refused = 0;
    for (int seed = 0; seed < ROUNDS; seed++) {
      Texts.write(file, mutant(sound, new SplittableRandom(seed)));
      try {
        read.run();
      } catch (BadInputException e) {
        refused++;
        assertThat(e.getMessage()).as("seed " + seed).contains(folder.getFileName().toString());
      } catch (RuntimeException | OutOfMemoryError e) {
        throw new AssertionError("seed " + seed + " of " + file.getFileName(), e);
      }
    }
    assertThat(refused).isPositive();
  }

  private static List<byte[]> pixels(Path file) {
    try (RasterFile image = Rasters.open(file)) {
      if (image instanceof GeoTiffFile tiff) {
        new Frame(tiff.grid(), tiff.crs()).toString();
      }
      return image.layout().blocks().stream()
          .flatMap(block -> image.read(block).stream())
          .map(Tiles::toBytes)
          .toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"shp", "shx", "dbf", "prj", "geojson", "gpkg"})
  void polygons(String ending) {
    Path file = folder.resolve(ending.length() > 3 ? "a." + ending : "a.shp");
    Program.run(Shared.gdal("ogr2ogr"), file, Fixtures.landCover(folder)).ok();
    mutate(
        folder.resolve("a." + ending),
        () -> {
          PolygonFile polygons =
              PolygonFile.open(
                  STORAGE,
                  new PolygonChoice(file.toString(), null, null, null),
                  new PolygonFile.FieldRule("corine", List.of("code_18"), PolygonFile.Need.CODES));
          for (PolygonSource.Split split :
              polygons.source().splits(STORAGE, BoxFilter.EVERYTHING)) {
            try (FeatureReader reader = split.read(STORAGE, List.of(polygons.field()))) {
              Stream.generate(reader::next)
                  .takeWhile(Objects::nonNull)
                  .map(Feature::geometry)
                  .filter(Objects::nonNull)
                  .forEach(PolygonRepair::of);
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COMPRESS=DEFLATE -co PREDICTOR=3",
        "COMPRESS=LZW -co BIGTIFF=YES",
        "COMPRESS=ZSTD -co TILED=YES",
        "COMPRESS=PACKBITS -co ENDIANNESS=BIG"
      })
  void geoTiff(String options) {
    Path file = folder.resolve("a.tif");
    Program.run(
            Shared.gdal("gdal_translate"),
            "-co",
            List.of(options.split(" ")),
            Rasters.stack(
                folder.resolve("b.tif"),
                Rasters.utm(40, 30),
                List.of("red", "nir"),
                (band, column, row) -> column * row),
            file)
        .ok();
    mutate(file, () -> pixels(file));
  }

  @ParameterizedTest
  @CsvSource({
    "b.vrt, b.vrt, -of VRT",
    "b.hdr, b.img, -of ENVI",
    "b.tif.aux.xml, b.tif, -co PROFILE=BASELINE",
    "b.tif, b.tif, -ot Byte -a_nodata none -co COMPRESS=JPEG"
  })
  void imagesWithTheirSidecars(String damaged, String image, String options) {
    Path source =
        Rasters.stack(
            folder.resolve("a.tif"),
            Rasters.utm(40, 30),
            List.of("red"),
            (band, column, row) -> column + row);
    Program.run(
            Shared.gdal("gdal_translate"),
            List.of(options.split(" ")),
            source,
            folder.resolve(image))
        .ok();
    FileLocation location = new FileLocation(TestSpark.hadoop(folder.resolve(image)), null);
    mutate(
        folder.resolve(damaged),
        () -> {
          try (ImageFile file = ImageFile.open(STORAGE, location);
              RasterFile pixels =
                  ImageFile.pixels(
                      STORAGE, location, file.maskedType().orElse(file.stored().layout().type()))) {
            file.frame();
            pixels.read(pixels.layout().blocks().get(0));
          }
        });
  }

  @Test
  void jpeg2000() {
    Path file =
        Fixtures.write(Fixtures.product(1), folder, List.of(Bands.B01), Fixtures::value)
            .resolve(Fixtures.product(1).image(Bands.B01) + ".jp2");
    mutate(file, () -> pixels(file));
  }

  @ParameterizedTest
  @ValueSource(ints = {ZipEntry.STORED, ZipEntry.DEFLATED})
  void zippedImageIsRightOrRefused(int method) {
    Path zip =
        Texts.zip(
            Fixtures.write(
                Fixtures.product(1), folder, List.of(Bands.B01, Bands.SCL), Fixtures::value),
            folder.resolve("a.zip"),
            method);
    mutate(
        zip,
        () ->
            assertThat(firstPatch(zip))
                .isEqualTo(
                    IntStream.range(0, 400)
                        .map(i -> Fixtures.value(Bands.B01, i % 20, i / 20))
                        .toArray()));
  }

  @Test
  void listedImageIsRightOrRefused() {
    Path product =
        Fixtures.write(Fixtures.product(1), folder, List.of(Bands.B01, Bands.SCL), Fixtures::value);
    mutate(
        Fixtures.listInManifest(product, Fixtures.product(1).image(Bands.B01) + ".jp2"),
        () ->
            assertThat(firstPatch(product))
                .isEqualTo(
                    IntStream.range(0, 400)
                        .map(i -> Fixtures.value(Bands.B01, i % 20, i / 20))
                        .toArray()));
  }

  private static int[] firstPatch(Path product) {
    Scene scene =
        SceneInput.of(TestSpark.hadoop(product))
            .readFirst(STORAGE, SceneOptions.selecting(List.of("B01"), null, ValueOverride.NONE));
    SafeChecksums.verify(STORAGE, scene);
    try (SceneReader reader =
        SceneReader.ofTiles(
            STORAGE,
            scene.bands(),
            List.of(scene.band("B01").frame().part(new Window(0, 0, 20, 20))))) {
      Tile pixels = reader.tile(scene.band("B01"), 0, 20, 20).band(0);
      return IntStream.range(0, Tiles.size(pixels)).map(i -> (int) Tiles.get(pixels, i)).toArray();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"MTD_MSIL2A.xml", "GRANULE/SYNTHETIC/MTD_TL.xml"})
  void productMetadata(String name) {
    Path product = Fixtures.write(Fixtures.product(1), folder);
    mutate(
        product.resolve(name),
        () -> SceneInput.of(TestSpark.hadoop(product)).read(STORAGE, SceneOptions.ANY));
  }

  @Test
  void landsatMetadata() {
    String name = "LC08_L2SP_098084_20210503_20210508_02_T1";
    Texts.tree(Shared.file("data/landsat/" + name))
        .forEach((own, file) -> Texts.write(folder.resolve(own), Texts.bytes(file)));
    Path mtl = folder.resolve(name + "_MTL.txt");
    mutate(
        mtl,
        () ->
            SceneInput.of(TestSpark.hadoop(mtl))
                .read(
                    STORAGE,
                    SceneOptions.needing(
                        List.of("red"), List.of(), ValueOverride.NONE, DateList.NONE, true)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"TSM_CA-NS6_y.txt", "TSM_fit.tts", "TSM_TS.tpa", "sites.csv"})
  void series(String name) {
    Path file =
        Texts.write(
            folder.resolve(name),
            name.endsWith("csv")
                ? Meadows.DATES.stream()
                    .map(date -> "\"a\"," + date + "," + Meadows.value(date, 0, 1))
                    .collect(Collectors.joining("\n", "site,date,ndvi\n", "\n"))
                    .getBytes(UTF_8)
                : Texts.bytes(Shared.file("data/timesat/" + name)));
    Settings settings =
        Settings.defaults()
            .withAssignment("overwrite=true")
            .withAssignment("phenology.out=" + folder.resolve("out"));
    List<org.apache.hadoop.fs.Path> paths = List.of(TestSpark.hadoop(file));
    mutate(
        file,
        name.endsWith("tpa")
            ? () ->
                SeriesJob.run(
                    TestSpark::session,
                    STORAGE,
                    paths,
                    RunSettings.from(settings.forCheck()),
                    SILENT)
            : () ->
                SeriesFiles.read(STORAGE, paths, RunSettings.from(settings.forCheck()), SILENT)
                    .series()
                    .forEach(new SeasonFinder(FitSettings.from(settings))::find));
  }

  @Test
  void settingsAndDates() {
    Path config =
        Texts.write(
            folder.resolve("a.conf"),
            "patches { input = [\"a\", \"b\"], max-cloud = 10 }\n"
                + "spark.ui.enabled = true\n"
                + "labels.min-share = 0.5\n");
    mutate(
        config,
        () ->
            Settings.defaults()
                .withDocument(config.toString(), STORAGE.readText(TestSpark.hadoop(config))));
    Path dates =
        Texts.write(
            folder.resolve("dates.txt"),
            "file,date\na.tif,2020-03-08\nb.tif,31.12.2020\nc.tif,2021068\n");
    mutate(dates, () -> DateList.of(List.of(dates.toString()), STORAGE));
  }
}
