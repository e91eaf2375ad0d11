package org.landloom.inputs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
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
import org.landloom.format.polygons.BoxFilter;
import org.landloom.format.polygons.FeatureReader;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.format.polygons.PolygonRepair;
import org.landloom.format.polygons.PolygonSource;
import org.landloom.format.polygons.Wkb;
import org.landloom.format.table.CsvFile;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.inputs.Mutants.Right;
import org.landloom.run.Journal;
import org.landloom.run.Settings;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneReader;
import org.landloom.scene.input.DateList;
import org.landloom.scene.input.SafeChecksums;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.input.ValueOverride;
import org.landloom.storage.Storage;
import org.landloom.testing.Bands;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Landsat;
import org.landloom.testing.Meadows;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;

/** {@link Mutants} of layers, products and texts. {@link ImageMutationTest} has loose images. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationTest {
  private static final Storage STORAGE = TestSpark.STORAGE;
  private static final Journal SILENT = new Journal(line -> {});

  private static final int[] FIRST_PATCH =
      IntStream.range(0, 400).map(i -> Fixtures.value(Bands.B01, i % 20, i / 20)).toArray();

  @TempDir Path folder;

  private void mutate(Path file, Runnable read) {
    Mutants.check(folder, file, read);
  }

  @ParameterizedTest
  @CsvSource({
    "a.shp,a.shp",
    "a.shp,a.shx",
    "a.shp,a.dbf",
    "a.shp,a.prj",
    "a.geojson,a.geojson",
    "a.gpkg,a.gpkg",
    "a.fgb,a.fgb",
    "a.kml,a.kml",
    "a.kmz,a.kmz"
  })
  void polygons(String name, String damaged) {
    Program.run(Shared.gdal("ogr2ogr"), folder.resolve(name), Fixtures.landCover(folder)).ok();
    Mutants.check(
        folder, folder.resolve(damaged), Right.IF_CUT, () -> features(folder.resolve(name)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"uncompressed", "snappy", "zstd", "brotli"})
  void geoParquet(String codec) {
    Path file = folder.resolve("a.parquet");
    DuckDb.lines(
        """
        COPY (SELECT 311 AS code_18, unhex('%s') AS geometry FROM range(3)) TO '%s' (FORMAT parquet, COMPRESSION %s, KV_METADATA {
          geo: '{"version": "1.0.0", "primary_column": "geometry", "columns": {"geometry": {"encoding": "WKB",
                 "geometry_types": [], "crs": {"id": {"authority": "EPSG", "code": 32633}}}}}'});
        SELECT 1
        """,
        WKBWriter.toHex(
            new WKBWriter().write(new GeometryFactory().toGeometry(new Envelope(0, 9, 0, 9)))),
        file,
        codec);
    Mutants.check(folder, file, Right.IF_CUT, () -> features(file));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.fgb", "a.gpkg"})
  void curves(String name) {
    Path table =
        Texts.write(
            folder.resolve("b.csv"),
            "code_18,WKT\n"
                + "311,\"MULTISURFACE Z (CURVEPOLYGON Z (COMPOUNDCURVE Z (CIRCULARSTRING Z (0 0 1,50 50 1,100 0 1),(100 0 1,0 0 1))))\"\n"
                    .repeat(3));
    Path file = folder.resolve(name);
    Program.run(Shared.gdal("ogr2ogr"), "-a_srs", "EPSG:32633", file, table).ok();
    Mutants.check(folder, file, Right.IF_CUT, () -> features(file));
  }

  @Test
  void curvedWkb() {
    Path file =
        Texts.write(
            folder.resolve("a.wkb"),
            HexFormat.of()
                .parseHex(
                    Gdal.python(
                        "from osgeo import ogr;"
                            + " print(ogr.CreateGeometryFromWkt(sys.argv[1]).ExportToIsoWkb().hex())",
                        "GEOMETRYCOLLECTION(POINT(1 2),CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0"
                            + " 0,50 50,100 0),(100 0,0 0))))")));
    Mutants.check(
        folder,
        file,
        Right.IF_CUT,
        () -> PolygonRepair.of(Wkb.read(Texts.bytes(file), TestSpark.hadoop(file), 1)));
  }

  private static List<Object> features(Path file) {
    PolygonFile polygons =
        PolygonFile.open(
            STORAGE,
            new PolygonChoice(file.toString(), null, null, null),
            new PolygonFile.FieldRule("corine", List.of("code_18"), PolygonFile.Need.CODES));
    List<Object> found = new ArrayList<>(List.of(polygons.crs()));
    for (PolygonSource.Split split : polygons.source().splits(STORAGE, BoxFilter.EVERYTHING)) {
      try (FeatureReader reader = split.read(STORAGE, List.of(polygons.field()))) {
        Stream.generate(reader::next)
            .takeWhile(Objects::nonNull)
            .filter(feature -> feature.geometry() != null)
            .forEach(
                feature ->
                    found.add(feature.values() + " " + PolygonRepair.of(feature.geometry())));
      }
    }
    return found;
  }

  @Test
  void tar() {
    Path tar = Path.of(Landsat.write(folder, Landsat.OLI) + ".tar");
    Mutants.check(
        folder,
        tar,
        Right.IF_CUT,
        () -> {
          Band red =
              SceneInput.of(TestSpark.hadoop(tar))
                  .readFirst(
                      STORAGE,
                      SceneOptions.needing(
                          List.of("red"), List.of(), ValueOverride.NONE, DateList.NONE, true))
                  .band("red");
          try (RasterFile image = red.source().open(STORAGE, 0)) {
            return Tiles.toBytes(image.read(image.layout().blocks().get(0)).get(0));
          }
        });
  }

  @Test
  void footprints() {
    Path file =
        Texts.write(folder.resolve("a.csv"), "Plots\nid;ulx\n" + "\"a;b\";1,5\r\n".repeat(9));
    mutate(
        file,
        () ->
            CsvFile.open(STORAGE, TestSpark.hadoop(file), List.of("id", "ulx"))
                .readAll(STORAGE, row -> row.text("id") + row.number("ulx")));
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
    assertThat(firstPatch(zip)).isEqualTo(FIRST_PATCH);
    Mutants.check(folder, zip, Right.ALL, () -> firstPatch(zip));
  }

  @Test
  void listedImageIsRightOrRefused() {
    Path product =
        Fixtures.write(Fixtures.product(1), folder, List.of(Bands.B01, Bands.SCL), Fixtures::value);
    Path image = Fixtures.listInManifest(product, Fixtures.product(1).image(Bands.B01) + ".jp2");
    assertThat(firstPatch(product)).isEqualTo(FIRST_PATCH);
    Mutants.check(folder, image, Right.ALL, () -> firstPatch(product));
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
