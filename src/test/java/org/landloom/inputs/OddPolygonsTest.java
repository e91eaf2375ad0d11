package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.format.polygons.Wkb;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** Layers as other programs write them, under a plot that is a quarter wood. */
class OddPolygonsTest {
  private static final String PLOT = "32633,400020,5800020,401220,5798820";

  @TempDir Path folder;

  private Map<String, Double> shares(Path layer, String field, String plot) {
    Path plots = Texts.write(folder.resolve("plots.csv"), "id,epsg,ulx,uly,lrx,lry\nplot," + plot);
    return shares(layer, field, plots);
  }

  private Map<String, Double> shares(Path layer, String field, Path plots) {
    Path out = folder.resolve("out.jsonl");
    Cli.run(
            "label",
            "--footprints",
            plots,
            "--polygons",
            layer,
            "--polygons-field",
            field,
            "--out",
            out,
            "--overwrite")
        .ok();
    Map<String, Double> shares =
        new TreeMap<>(Texts.numbers(Texts.json(Texts.read(out)).get("polygon_shares")));
    shares.replaceAll((name, share) -> Math.rint(share * 1e4) / 1e4);
    return shares;
  }

  private Path converted(String name, String kind, Object... options) {
    Path source =
        Fixtures.geoJson(
            folder.resolve("a.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'kind':'" + kind + "'", 0, 0, 300, 1200));
    Program.run(
            Shared.gdal("ogr2ogr"), List.of(options), "-nln", "cover", folder.resolve(name), source)
        .ok();
    return folder.resolve(name);
  }

  @ParameterizedTest
  @CsvSource({"200, łąka", "201, луг", "38, луг", "203, δάσος", "87, Löss"})
  void codePageInTheTablesHeader(int language, String kind) {
    assertThat(
            shares(converted("cover.shp", kind, "-lco", "ENCODING=LDID/" + language), "kind", PLOT))
        .isEqualTo(Map.of(kind, 0.25));
  }

  @Test
  void projectionOnGrs80WithoutADatum() {
    Path layer =
        converted(
            "cover.shp",
            "wood",
            "-t_srs",
            "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80");
    assertThat(shares(layer, "kind", PLOT)).isEqualTo(Map.of("wood", 0.25));
  }

  @Test
  void viewInAGeoPackage() {
    Path layer = converted("cover.gpkg", "wood");
    Gdal.python(
        """
        import sqlite3
        sqlite3.connect(sys.argv[1]).executescript('''
            CREATE VIEW named AS SELECT fid, geom, kind AS title FROM cover;
            INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('named', 'features', 32633);
            INSERT INTO gpkg_geometry_columns VALUES ('named', 'geom', 'POLYGON', 32633, 0, 0);''')
        """,
        layer);
    assertThat(shares(layer, "title", PLOT)).isEqualTo(Map.of("wood", 0.25));
  }

  @Test
  void ringsThatRunTheOtherWayKeepTheirHole() {
    Path source =
        Fixtures.geoJson(
            folder.resolve("a.geojson"),
            Fixtures.EPSG,
            Fixtures.feature(
                "'kind':'wood'",
                Fixtures.wkt(
                    "POLYGON((400020 5798820, 401220 5798820, 401220 5800020, 400020 5800020,"
                        + " 400020 5798820),(400320 5799120, 400920 5799120, 400920 5799720, 400320"
                        + " 5799720, 400320 5799120))")));
    Path layer = folder.resolve("cover.shp");
    Program.run(Shared.gdal("ogr2ogr"), layer, source).ok();
    // The two rings of five points start at byte 160.
    Gdal.python(
        "data = open(sys.argv[1], 'rb').read()\n"
            + "open(sys.argv[1], 'wb').write(data[:160] + np.frombuffer(data, '<f8',"
            + " offset=160).reshape(2, 5, 2)[:, ::-1].tobytes())",
        layer);
    assertThat(shares(layer, "kind", PLOT)).isEqualTo(Map.of("wood", 0.75));
  }

  private Path inDegrees(String name, String kind, double west, double east) {
    return Fixtures.geoJson(
        folder.resolve(name),
        4326,
        Fixtures.feature(
            "'kind':'" + kind + "'",
            Fixtures.wkt(
                "POLYGON((%1$s -17, %2$s -17, %2$s -16, %1$s -16, %1$s -17))"
                    .formatted(west, east))));
  }

  @ParameterizedTest
  @CsvSource({"-179.5", "180.5"})
  void reefAcrossTheAntimeridianLiesInFiji(double east) {
    Path reef = folder.resolve("reef.gpkg");
    Program.run(Shared.gdal("ogr2ogr"), reef, inDegrees("reef.geojson", "reef", 179.5, east)).ok();
    assertThat(shares(reef, "kind", "4326,179.7,-16.4,179.8,-16.5")).isEqualTo(Map.of("reef", 1.0));
    assertThat(shares(reef, "kind", "4326,-179.8,-16.4,-179.7,-16.5"))
        .isEqualTo(Map.of("reef", 1.0));
    assertThat(shares(reef, "kind", "4326,35,-16.4,35.1,-16.5")).isEmpty();
  }

  @Test
  void footprintAcrossTheAntimeridian() {
    assertThat(
            shares(
                inDegrees("west.geojson", "west", 179, 180),
                "kind",
                inDegrees("plot.geojson", "plot", 179.9, -179.7)))
        .isEqualTo(Map.of("west", 0.25));
  }

  @Test
  void bandRoundTheWorldStaysOne() {
    assertThat(
            shares(
                inDegrees("band.geojson", "band", -180, 180), "kind", "4326,35,-16.4,35.1,-16.5"))
        .isEqualTo(Map.of("band", 1.0));
  }

  /** Writes the wood as GeoParquet, with a class given in DuckDB's SQL. */
  private Path geoParquet(String name, String kind, int epsg) {
    Path file = Texts.write(folder.resolve("table/" + name), "");
    byte[] wood =
        Wkb.write(
            Fixtures.wkt(
                "POLYGON((400020 5798820, 400320 5798820, 400320 5800020, 400020 5800020, 400020"
                    + " 5798820))"));
    DuckDb.lines(
        "COPY (SELECT %s AS kind, unhex('%s') AS geometry) TO '%s' (KV_METADATA {geo: '%s'});"
            + " SELECT 1",
        kind,
        HexFormat.of().formatHex(wood),
        file,
        "{\"primary_column\":\"geometry\",\"columns\":{\"geometry\":{\"encoding\":\"WKB\",\"crs\":\"EPSG:"
            + epsg
            + "\"}}}");
    return file;
  }

  @ParameterizedTest
  @CsvSource({"5", "15", "30"})
  void decimalClass(int digits) {
    assertThat(
            shares(
                geoParquet("a.parquet", "311::DECIMAL(" + digits + ", 1)", 32_633), "kind", PLOT))
        .isEqualTo(Map.of("311", 0.25));
  }

  @ParameterizedTest
  @CsvSource({"25833", "32633"})
  void rasterWhoseKeysNameOnlyItsZoneAndDatum(int epsg) {
    Path raster = folder.resolve("cover.tif");
    Gdal.python(
        """
        from osgeo import osr
        system = osr.SpatialReference(); system.ImportFromEPSG(int(sys.argv[2]))
        made = gdal.GetDriverByName('GTiff').Create(sys.argv[1], 1, 4, 1, gdal.GDT_UInt32)
        made.SetGeoTransform((400020, 300, 0, 5800020, 0, -300)); made.SetProjection(system.ExportToWkt(['FORMAT=WKT1_ESRI']))
        made.GetRasterBand(1).Fill(70001)
        """,
        raster,
        epsg);
    assertThat(shares(raster, "class", PLOT)).isEqualTo(Map.of("70001", 0.25));
  }
}
