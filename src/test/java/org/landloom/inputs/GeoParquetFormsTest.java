package org.landloom.inputs;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.NullType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.format.polygons.PolygonRepair;
import org.landloom.format.polygons.Wkb;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Texts;
import org.locationtech.jts.geom.Geometry;

/** One layer in every form of GeoParquet. */
class GeoParquetFormsTest extends WoodAndMeadow {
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
}
