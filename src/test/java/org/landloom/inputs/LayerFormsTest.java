package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.commons.lang3.StringUtils;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.NullType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.format.polygons.PolygonRepair;
import org.landloom.format.polygons.Wkb;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * One layer in every form that docs/inputs.md lists: a wood with a lake in it, which is there
 * twice, and a meadow in two parts. Also points, lines and polygons as footprints.
 */
class LayerFormsTest {
  private static final Map<String, Double> SHARES = Map.of("311", 0.25 - 1 / 144.0, "231", 0.5);
  private static final String PLOT =
      "id,epsg,ulx,uly,lrx,lry\nplot,32633,400020,5800020,401220,5798820\n";
  private static final Geometry WOOD =
      box(-100, 300)
          .difference(
              box(100, 200)
                  .intersection(
                      Fixtures.wkt(
                          "POLYGON((0 5799020,9e5 5799020,9e5 5799120,0 5799120,0 5799020))")));
  private static final Geometry MEADOW = box(400, 700).union(box(900, 1300));

  @TempDir Path folder;

  private static Geometry box(int west, int east) {
    return new GeometryFactory()
        .toGeometry(
            new Envelope(
                Fixtures.ULX + west, Fixtures.ULX + east, Fixtures.ULY - 1300, Fixtures.ULY + 100));
  }

  private Path source() {
    return Fixtures.geoJson(
        folder.resolve("source.geojson"),
        Fixtures.EPSG,
        Fixtures.feature("'class':311", WOOD),
        Fixtures.feature("'class':231", MEADOW),
        Fixtures.feature("'class':311", WOOD));
  }

  private Path convert(Path source, String name, String options) {
    Path target = folder.resolve(name);
    Program.run(
            Shared.gdal("ogr2ogr"),
            options == null ? List.of() : List.of(options.split(" (?!\\+(?!proj))")),
            target,
            source)
        .ok();
    return target;
  }

  private Outcome label(Path footprints, Path layer, Object... flags) {
    return Cli.run(
        "label",
        "--footprints",
        footprints,
        "--polygons",
        layer,
        List.of(flags),
        "--out",
        folder.resolve("out.jsonl"),
        "--overwrite");
  }

  private List<Map<String, Double>> shares(Path footprints, Path layer, Object... flags) {
    label(footprints, layer, flags).ok();
    return Texts.jsonLines(Texts.read(folder.resolve("out.jsonl"))).stream()
        .sorted(Comparator.comparing(row -> row.get("id").asText()))
        .map(row -> Texts.numbers(row.get("polygon_shares")))
        .toList();
  }

  private Path plot() {
    return Texts.write(folder.resolve("plot.csv"), PLOT);
  }

  private static void assertClose(
      Map<String, Double> found, Map<String, Double> expected, double tolerance) {
    assertThat(found)
        .containsOnlyKeys(expected.keySet())
        .allSatisfy(
            (code, share) -> assertThat(share).isCloseTo(expected.get(code), within(tolerance)));
  }

  private void assertShares(Path layer) {
    // Edges that are straight in degrees bend by some centimetres.
    assertClose(shares(plot(), layer).get(0), SHARES, 1e-5);
  }

  @ParameterizedTest
  @CsvSource({
    "a.gpkg,",
    "a.gpkg,-nlt MULTISURFACE -dim XYZM",
    "a.gpkg,-t_srs EPSG:25833+7837 -dim XYZ",
    "a.shp,-dim XYZ",
    "a.shp.zip,-t_srs EPSG:3035",
    "a.geojson,-t_srs EPSG:4326",
    "a.gdb,-f OpenFileGDB -nlt MULTIPOLYGON",
    "a.fgb,",
    "a.fgb,-nlt MULTIPOLYGON -lco SPATIAL_INDEX=NO -t_srs EPSG:4326",
    "a.fgb,-nlt MULTISURFACE -dim XYZ",
    "a.fgb,-t_srs +proj=laea +lat_0=50 +lon_0=12 +datum=WGS84",
    "a.kml,-f KML",
    "a.kml,-f LIBKML",
    "a.kmz,-f LIBKML"
  })
  void whatOgrWrites(String name, String options) {
    assertShares(convert(source(), name, options));
  }

  @ParameterizedTest
  @CsvSource({"a.fgb", "a.kmz"})
  void inAZip(String name) {
    assertShares(
        Texts.write(
            folder.resolve("download.zip"),
            Texts.zip(
                Map.of(
                    "data/" + name,
                    Texts.bytes(convert(source(), name, null)),
                    "about.json",
                    new byte[1]),
                ZipEntry.DEFLATED)));
  }

  @ParameterizedTest
  @CsvSource({"a.tif,GTiff", "a.img,ENVI", "a.vrt,VRT"})
  void rasterOfClasses(String name, String format) {
    Path burnt = folder.resolve("burnt.tif");
    Program.run(
            Shared.gdal("gdal_rasterize"),
            "-a",
            "class",
            "-te",
            399_920,
            5_798_720,
            401_320,
            5_800_120,
            "-tr",
            100,
            100,
            "-ot",
            "UInt16",
            "-a_nodata",
            0,
            source(),
            burnt)
        .ok();
    Program.run(Shared.gdal("gdal_translate"), "-of", format, burnt, folder.resolve(name)).ok();
    assertShares(folder.resolve(name));
  }

  private Path parquet(String name, String geometry, String options, Geometry... shapes) {
    Path file = Texts.write(folder.resolve("table/" + name), "");
    DuckDb.lines(
        "COPY (SELECT * FROM (VALUES %s) t(class, geometry)) TO '%s' (FORMAT parquet%s); SELECT 1",
        Stream.of(shapes)
            .map(
                shape ->
                    "(%s, %s)"
                        .formatted(
                            shape.getNumGeometries() == 1 ? 311 : 231,
                            geometry.equals("WKB")
                                ? "unhex('" + HexFormat.of().formatHex(Wkb.write(shape)) + "')"
                                : lists(shape)))
            .collect(Collectors.joining(",")),
        file,
        options);
    return file;
  }

  private static String lists(Geometry shape) {
    return PolygonRepair.parts(shape).stream()
        .map(Geometry::getBoundary)
        .map(
            rings ->
                IntStream.range(0, rings.getNumGeometries())
                    .mapToObj(
                        ring ->
                            Stream.of(rings.getGeometryN(ring).getCoordinates())
                                .map(
                                    point ->
                                        "{x: %s::DOUBLE, y: %s::DOUBLE}"
                                            .formatted(point.x, point.y))
                                .toList())
                    .toList())
        .toList()
        .toString();
  }

  private static String geo(String encoding, String crs) {
    return ", KV_METADATA {geo: '{\"primary_column\":\"geometry\",\"columns\":{\"geometry\":{\"encoding\":\"%s\",\"crs\":%s}}}'}"
        .formatted(encoding, crs);
  }

  @ParameterizedTest
  @CsvSource({"WKB,brotli", "WKB,zstd", "WKB,lz4_raw", "WKB,gzip", "multipolygon,snappy"})
  void geoParquet(String encoding, String codec) {
    assertShares(
        parquet(
            "a.parquet",
            encoding,
            geo(encoding, "\"EPSG:32633\"") + ", COMPRESSION " + codec,
            WOOD,
            MEADOW,
            WOOD));
  }

  @Test
  void geoParquetWithProjJsonThatHasNoId() {
    String crs =
        Gdal.python(
            "import pyproj\n"
                + "crs = pyproj.CRS(32633).to_json_dict()\n"
                + "del crs['id']\n"
                + "print(json.dumps(crs))");
    assertShares(parquet("a.parquet", "WKB", geo("WKB", crs), WOOD, MEADOW));
  }

  @Test
  void geoParquetFolderOfSeveralSystems() {
    parquet("a.parquet", "WKB", geo("WKB", "\"EPSG:32633\""), WOOD);
    Path moved = convert(source(), "moved.geojson", "-t_srs EPSG:32632 -where class=231");
    Geometry meadow =
        Fixtures.wkt(
            Gdal.python(
                "file = gdal.OpenEx(sys.argv[1])\n"
                    + "feature = file.GetLayer().GetNextFeature()\n"
                    + "print(feature.geometry())",
                moved));
    assertShares(parquet("b.parquet", "WKB", geo("WKB", "\"EPSG:32632\""), meadow).getParent());
  }

  @Test
  void geoParquetInFoldersByClass() {
    Path whole = parquet("a.parquet", "WKB", "", WOOD, MEADOW);
    for (int code : List.of(311, 231)) {
      DuckDb.lines(
          "COPY (SELECT geometry FROM '%s' WHERE class = %s) TO '%s' (FORMAT parquet%s); SELECT 1",
          whole,
          code,
          Texts.write(folder.resolve("hive/class=" + code + "/part.parquet"), ""),
          geo("WKB", "\"EPSG:32633\""));
    }
    assertShares(folder.resolve("hive"));
  }

  @ParameterizedTest
  @CsvSource({"a.gpkg,b.fgb", "a.kmz,b.geojson", "a.fgb,b.kml"})
  void folderOfSeveralFormats(String wood, String meadow) {
    Texts.write(folder.resolve("both/readme.txt"), "");
    convert(source(), "both/" + wood, "-where class=311");
    convert(source(), "both/" + meadow, "-where class=231");
    assertShares(folder.resolve("both"));
  }

  @Test
  void parquetsOwnGeometryType() throws IOException {
    Path file = parquet("a.parquet", "WKB", "", WOOD, MEADOW);
    byte[] bytes = Texts.bytes(file);
    int start =
        bytes.length
            - 8
            - ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
    FileMetaData footer =
        org.apache.parquet.format.Util.readFileMetaData(
            new ByteArrayInputStream(bytes, start, bytes.length));
    footer.getSchema().get(2).setLogicalType(LogicalType.UNKNOWN(new NullType()));
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    org.apache.parquet.format.Util.writeFileMetaData(footer, written);
    // In Thrift's compact form, the union's field 11 gives way to field 17 with its text.
    String changed =
        written
            .toString(StandardCharsets.ISO_8859_1)
            .replace("geometryl" + (char) 0xBC, "geometryl\f\"\30\nsrid:32633");
    ByteBuffer whole =
        ByteBuffer.allocate(start + changed.length() + 8).order(ByteOrder.LITTLE_ENDIAN);
    whole
        .put(bytes, 0, start)
        .put(changed.getBytes(StandardCharsets.ISO_8859_1))
        .putInt(changed.length())
        .put(bytes, 0, 4);
    assertShares(Texts.write(file, whole.array()));
  }

  @ParameterizedTest
  @CsvSource({"woods.shp", "woods.gpkg", "woods.fgb", "woods.geojson"})
  void layerWithoutFieldsIsOneClass(String name) {
    Path bare =
        Fixtures.geoJson(
            folder.resolve("bare/woods.geojson"), Fixtures.EPSG, Fixtures.feature("", WOOD));
    assertClose(
        shares(plot(), convert(bare, name, "-nln woods")).get(0),
        Map.of("woods", SHARES.get("311")),
        1e-9);
  }

  @Test
  void fieldNoneMakesOneClass() {
    assertClose(
        shares(plot(), source(), "--polygons-field", "none").get(0),
        Map.of("source", SHARES.get("311") + 0.5),
        1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "a.shp,",
    "a.shp,-nlt MULTIPOINT -dim XYZ",
    "a.gpkg,-t_srs EPSG:4326",
    "a.fgb,",
    "a.kml,",
    "a.geojson,-t_srs EPSG:3035"
  })
  void points(String name, String options) {
    Path points =
        Fixtures.geoJson(
            folder.resolve("points.geojson"),
            Fixtures.EPSG,
            Fixtures.feature("'id':'a'", Fixtures.wkt("POINT(400170 5799500)")),
            Fixtures.feature("'id':'b'", Fixtures.wkt("POINT(400170 5799070)")),
            Fixtures.feature("'id':'c'", Fixtures.wkt("POINT(401000 5799070)")));
    assertThat(shares(convert(points, name, options), source()))
        .containsExactly(Map.of("311", 1.0), Map.of(), Map.of("231", 1.0));
  }

  @ParameterizedTest
  @CsvSource({
    "a.shp,",
    "a.gpkg,-t_srs EPSG:4326",
    "a.fgb,-nlt MULTILINESTRING",
    "a.gpkg,-nlt COMPOUNDCURVE"
  })
  void lines(String name, String options) {
    Path line =
        Fixtures.geoJson(
            folder.resolve("line.geojson"),
            Fixtures.EPSG,
            Fixtures.feature(
                "'id':'a'",
                Fixtures.wkt("LINESTRING(400020 5799070,400520 5799070,401020 5799070)")));
    assertClose(
        shares(convert(line, name, options), source()).get(0),
        Map.of("311", 0.2, "231", 0.4),
        1e-5);
    label(plot(), folder.resolve(name)).fails(2, "has no polygon layer, only points or lines");
  }

  @Test
  void indexOfFlatGeobufFindsWhatAScanFinds() {
    String[] cells =
        IntStream.range(0, 900)
            .mapToObj(
                i ->
                    Fixtures.box(
                        "'class':" + i,
                        i % 30 * 200 - 2500,
                        i / 30 * 200 - 2500,
                        i % 30 * 200 - 2300,
                        i / 30 * 200 - 2300))
            .toArray(String[]::new);
    Path grid = Fixtures.geoJson(folder.resolve("grid.geojson"), Fixtures.EPSG, cells);
    Map<String, Double> expected = shares(plot(), grid).get(0);
    assertThat(shares(plot(), convert(grid, "grid.fgb", null)).get(0))
        .hasSize(49)
        .isEqualTo(expected);
    label(plot(), Texts.cutOff(folder.resolve("grid.fgb"), 0.99)).fails(2, "grid.fgb is cut off");
  }

  @Test
  void advisedConversionWorks() {
    Path gml = convert(source(), "it's $1.gml", null);
    String command =
        StringUtils.substringAfter(label(plot(), gml).fails(2).err(), "Convert it with: ").strip();
    Program.run(new ProcessBuilder("sh", "-c", command).directory(folder.toFile())).ok();
    assertShares(folder.resolve("it's $1.gpkg"));
  }
}
