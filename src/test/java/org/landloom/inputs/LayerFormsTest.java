package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/**
 * One layer in every form that docs/inputs.md lists, and points, lines and polygons as footprints.
 */
class LayerFormsTest extends WoodAndMeadow {
  @ParameterizedTest
  @CsvSource({"a.gpkg,b.fgb", "a.kmz,b.geojson", "a.fgb,b.kml"})
  void folderOfSeveralFormats(String wood, String meadow) {
    Texts.write(folder.resolve("both/readme.txt"), "");
    convert(source(), "both/" + wood, "-where class=311");
    convert(source(), "both/" + meadow, "-where class=231");
    assertShares(folder.resolve("both"));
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
