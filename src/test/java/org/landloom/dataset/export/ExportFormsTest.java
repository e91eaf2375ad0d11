package org.landloom.dataset.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Bands;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;

/**
 * Two patches with two layers of their own, through every format. The first is a quarter maize and
 * half barley, and a third trees (10) and a third crops (40). The second is a tenth barley.
 */
class ExportFormsTest {
  private static final String FIRST = "S2B_MSIL2A_20240601T101500_N0510_R022_T33UUU_00_00";

  @TempDir static Path shared;
  private static Path archive;
  @TempDir Path folder;

  @BeforeAll
  static void makeArchive() {
    Path product =
        Fixtures.write(
            Fixtures.product(1),
            shared.resolve("in"),
            Fixtures.product(1).bands(),
            (band, column, row) -> band.equals(Bands.SCL) ? 4 : 2000 + column + 10 * row);
    Path fields =
        Fixtures.geoJson(
            shared.resolve("fields.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'OBJECTID': 9, 'class': 'maize, | sweet'", 0, 0, 300, 1200),
            Fixtures.box("'OBJECTID': 4, 'class': 'barley'", 600, 0, 1320, 1200));
    Path cover =
        Rasters.stack(
            shared.resolve("ESA_WorldCover_10m.tif"),
            Rasters.utm(12, 12),
            List.of("class"),
            (band, column, row) -> column < 4 ? 10 : column < 8 ? 0 : 40);
    archive = shared.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            product,
            "--bands",
            "B04,B11",
            "--labels",
            "crop=" + fields,
            "--labels",
            "cover=" + cover,
            "--instances",
            "--set",
            "split.validation=0",
            "--set",
            "split.test=0",
            "--out",
            archive)
        .ok();
  }

  private Path out() {
    return folder.resolve("out");
  }

  private Outcome export(String format, Object... flags) {
    return exportOf(archive, format, flags);
  }

  private Outcome exportOf(Path source, String format, Object... flags) {
    return Cli.run("export", source, "--format", format, List.of(flags), "--out", out());
  }

  /** Prints an expression for each file, in which {@code file} is open and {@code a} its pixels. */
  private List<String> rasterio(String expression, String... files) {
    return Gdal.python(
            """
            import rasterio
            for name in sys.argv[3:]:
                with rasterio.open(sys.argv[1] + '/' + name + '.tif') as file:
                    a = file.read()
                    print(*eval('[' + sys.argv[2] + ']'))
            """,
            out(),
            expression,
            List.of(files))
        .lines()
        .toList();
  }

  private Path cut(Object... flags) {
    Path other = folder.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            folder.resolve("in"),
            "--resolution",
            100,
            List.of(flags),
            "--out",
            other)
        .ok();
    return other;
  }

  @Test
  void geotiffHasThePixelsAndMapsOfTheArchive() {
    assertThat(export("geotiff", "--bands", "swir1,b4,scl", "--renumber").ok().out())
        .contains("B11, B04, SCL", "are 255");
    // Less the offset of 1000; B11 has one pixel for every two.
    assertThat(
            rasterio(
                "*file.descriptions, a.dtype, file.nodata, *file.scales, file.crs, *file.res,"
                    + " file.bounds.left, (a[0] == np.fromfunction(lambda r, c: 1000 + c // 2 + r"
                    + " // 2 * 10, (120, 120))).all(), (a[1] == np.fromfunction(lambda r, c: 1000 +"
                    + " c + r * 10, (120, 120))).all(), a[2].max()",
                "images/" + FIRST))
        .containsExactly(
            "B11 B04 SCL uint16 0.0 0.0001 0.0001 1.0 EPSG:32633 10.0 10.0 "
                + (double) Fixtures.ULX
                + " True True 4");
    assertThat(
            rasterio(
                "file.nodata, *a.shape, *a[0, 7, [29, 30, 59, 60]]",
                "masks/" + FIRST,
                "instances/" + FIRST))
        .containsExactly("255.0 1 120 120 1 255 255 0", "None 1 120 120 2 0 0 1");
    assertThat(Texts.read(out().resolve("splits/train.txt")).lines())
        .containsExactly(FIRST, FIRST.replace("00_00", "01_00"));
    assertThat(out().resolve("splits/val.txt")).isEmptyFile();
    assertThat(Texts.read(out().resolve("classes.csv")))
        .contains("crop,0,barley,barley,#", "crop,1,\"maize, | sweet\",");
  }

  @Test
  void geotiffOfAnotherLayerKeepsItsValuesAndTheOffset() {
    export(
            "geotiff",
            "--layer",
            "cover",
            "--ignore-index",
            -1,
            "--raw",
            "--bands",
            "B11",
            "--where",
            "x = 0")
        .ok();
    assertThat(
            rasterio(
                "a.dtype, *file.offsets, *a[0, 0, [0, 40, 80]]",
                "masks/" + FIRST,
                "images/" + FIRST))
        .containsExactly("int16 0.0 10 -1 40", "uint16 -0.1 2000 2020 2040");
    assertThat(out().resolve("images").toFile().list()).hasSize(1);
    assertThat(out().resolve("instances")).doesNotExist();
  }

  @Test
  void unnamedFloatsWithoutLabels() {
    Rasters.stack(
        folder.resolve("in/a.tif"),
        Rasters.utm(12, 12),
        List.of(""),
        (band, column, row) -> column / -16.0);
    Path floats = cut("--bands", "value");
    assertThat(exportOf(floats, "geotiff").ok().out())
        .contains("no labels")
        .doesNotContain("reflectance");
    assertThat(rasterio("a.dtype, file.nodata, a[0, 0, 2]", "images/a_00_00"))
        .containsExactly("float32 nan -0.125");
    assertThat(out().resolve("masks")).doesNotExist();
    assertThat(Texts.read(out().resolve("README.md"))).doesNotContain("land cover", "Classes");
    exportOf(floats, "geotiff", "--renumber", "--overwrite").fails(2, "has no labels");
    exportOf(floats, "parquet", "--overwrite").ok();
    assertThat(DuckDb.lines("SELECT value[1][3] FROM '%s/data/*.parquet'", out()))
        .containsExactly("-0.125");
    assertThat(out().resolve("images")).doesNotExist();
  }

  @Test
  void productsWithOtherBandsShareOneStack() {
    Rasters.stack(
        folder.resolve("in/a.tif"),
        Rasters.utm(12, 12),
        List.of("B02", "B04"),
        (band, column, row) -> 0.1 + band / 10.0);
    Rasters.stack(
        folder.resolve("in/b.tif"),
        Rasters.utm(12, 12),
        List.of("red", "nir"),
        (band, column, row) -> 0.3 + band / 10.0);
    Path mixed = cut();
    assertThat(exportOf(mixed, "lmdb").ok().err()).contains("12 pixels a side", "expect 120");
    assertThat(exportOf(mixed, "geotiff", "--overwrite").ok().err()).contains("leave out B02, nir");
    assertThat(rasterio("*file.descriptions, a[0, 0, 0]", "images/a_00_00", "images/b_00_00"))
        .containsExactly("red 2000", "red 3000");
    exportOf(mixed, "parquet", "--overwrite").ok();
    assertThat(
            DuckDb.lines(
                "SELECT B04 IS NULL, nir IS NULL FROM '%s/data/*.parquet' ORDER BY patch_id",
                out()))
        .containsExactly("false true", "true false");
  }

  @Test
  void parquetHasArraysAndNoMaps() {
    export("parquet").ok();
    String files = out() + "/data/train-*.parquet";
    assertThat(
            DuckDb.lines(
                "SELECT len(B04), len(B11[1]), B04[3][2], crop_map[1][1], crop_instances[1][61],"
                    + " cover_map[1][41], crop_shares[1].code, crop_shares[1].share, crop_ids,"
                    + " scaling[1].scale FROM '%s' WHERE x = 0",
                files))
        .containsExactly("120 60 1021 2 1 65535 barley 0.5 [4, 9] 1.0E-4");
    assertThat(DuckDb.lines("SELECT column_type FROM (DESCRIBE FROM '%s')", files))
        .noneMatch(type -> type.contains("MAP"));
    assertThat(Texts.read(out().resolve("README.md")))
        .startsWith("---\n")
        .contains(
            "{split: train, path: \"data/train-*.parquet\"}",
            "| barley | barley | 2 | 0 | 0 | 0 |",
            "| Tree cover | 10 | 1 |",
            "maize, \\| sweet",
            "ESA WorldCover")
        .doesNotContain("split: test", "land cover polygons");
    assertThat(Texts.json(Texts.read(out().resolve("croissant.json"))).findValuesAsText("column"))
        .contains("B04", "crop_map", "cover_labels");
    assertThat(Texts.read(out().resolve("collection.json"))).contains("cover_labels", "Cropland");
  }

  @ParameterizedTest
  @ValueSource(strings = {"geotiff", "parquet"})
  void cutFileIsWrittenAgainWithTheSameBytes(String format) {
    export(format).ok();
    Map<String, byte[]> whole = new TreeMap<>();
    Texts.tree(out()).forEach((name, file) -> whole.put(name, Texts.bytes(file)));
    assertThat(export(format).ok().count("from an earlier run")).isOne();
    Texts.cutOff(
        out()
            .resolve(
                format.equals("geotiff") ? "masks/" + FIRST + ".tif" : "data/train-000000.parquet"),
        0.5);
    assertThat(export(format).ok().count("from an earlier run")).isZero();
    assertThat(Texts.tree(out()).keySet()).isEqualTo(whole.keySet());
    whole.forEach((name, bytes) -> assertThat(out().resolve(name)).hasBinaryContent(bytes));
  }

  @Test
  void usersOwnImagesAreNeverReplaced() {
    Path own = Texts.write(out().resolve("images/mine.tif"), "mine");
    export("geotiff", "--overwrite").fails(2, "holds images");
    export("webdataset", "--overwrite").ok();
    assertThat(own).hasContent("mine");
  }

  @Test
  void webDatasetHasTheMapsAndTheSameSharesInEverySample() {
    export("webdataset").ok();
    assertThat(
            Gdal.python(
                    """
                    import io, json, tarfile
                    with tarfile.open(sys.argv[1] + '/shards/train-000000.tar') as tar:
                        read = lambda ending: tar.extractfile(sys.argv[2] + ending)
                        row = json.load(read('.json'))
                        print(row['crop_shares'], row['cover_shares'], np.load(io.BytesIO(read('.crop_map.npy').read()))[0, 11:13])
                    """,
                    out(),
                    FIRST.replace("00_00", "01_00"))
                .strip())
        .isEqualTo("{'barley': 0.1, 'maize, | sweet': 0.0} {'10': 0.0, '40': 0.0} [    1 65535]");
    assertThat(Texts.read(out().resolve("classes.csv")))
        .contains("crop,1,barley", "cover,10,10,Tree cover,#006400");
  }

  @Test
  void lmdbHasTheMapsAndTheColumns() {
    export("lmdb").ok();
    assertThat(
            Gdal.python(
                    """
                    import lmdb
                    with lmdb.open(sys.argv[1], readonly=True, lock=False).begin() as read:
                        for ending in '_crop_map', '_crop_instances', '_cover_map':
                            print(np.frombuffer(read.get((sys.argv[2] + ending).encode())[-2:], '<u2')[0])
                    """,
                    out(),
                    FIRST)
                .lines())
        .containsExactly("1", "1", "40");
    assertThat(
            DuckDb.lines(
                "SELECT cover_labels, crop_shares[1].share FROM '%s/metadata.parquet'", out()))
        .containsExactly("[Cropland, Tree cover] 0.5", "[] 0.1");
  }

  @Test
  void bigEarthNetSaysThatItHasNoPlaceForTheLabels() {
    export("bigearthnet-v2").fails(2, "--corine", "geotiff");
    assertThat(export("bigearthnet-v1", "--extract").ok().err()).contains("will see no labels");
    String name = "S2B_MSIL2A_20240601T101500_1_0";
    assertThat(
            Texts.read(
                out().resolve("BigEarthNet-v1.0/" + name + "/" + name + "_labels_metadata.json")))
        .contains("\"crop_labels\":[\"barley\"]");
  }

  @Test
  void postGisAddsColumnsToATableThatExists() throws IOException {
    Rasters.stack(
        folder.resolve("in/a.tif"),
        Rasters.utm(12, 12),
        List.of("ndvi"),
        (band, column, row) -> 0.5);
    try (PostGisServer server = new PostGisServer()) {
      for (Path source : List.of(cut("--bands", "ndvi"), archive)) {
        Cli.run("export", source, "--format", "postgis", "--out", server.url("p%40ss%20word")).ok();
      }
      assertThat(
              server.query(
                  "SELECT count(*), count(crop_ids), sum((crop_shares->'barley')::float8),"
                      + " max(shadow_share) FROM patches"))
          .isEqualTo("3|2|0.6|0");
      assertThat(
              server.query("SELECT value, name FROM classes WHERE layer = 'cover' AND code = '40'"))
          .isEqualTo("40|Cropland");
    }
  }

  @Test
  void perClassGoesByTheChosenLayer() {
    assertThat(export("webdataset", "--per-class", 1).ok().count("Patches")).isOne();
    assertThat(
            export("webdataset", "--per-class", 1, "--layer", "cover", "--overwrite")
                .ok()
                .count("Patches"))
        .isEqualTo(2);
  }

  @Test
  void badInputIsNamedBeforeAnythingIsWritten() {
    export("geotiff", "--layer", "corine").fails(2, "no label layer corine", "crop, cover");
    export("geotiff", "--bands", "B02").fails(2, "has no band B02", "B04, B11");
    export("parquet", "--bands", "B04,red").fails(2, "B04 twice");
    export("geotiff", "--ignore-index", 1).fails(2, "the class barley");
    export("parquet", "--renumber").fails(2, "has no masks");
    export("lmdb", "--bands", "B04").fails(2, "no choice of bands");
    assertThat(out()).doesNotExist();
  }
}
