package org.landloom.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;
import org.landloom.testing.Workload;

/**
 * A product in ESA's own encoding, and GeoTIFFs made from it, against what GDAL reads and draws.
 */
class GdalComparisonTest {
  /** Prints the SHA-256 of each patch of a raster, as "name x y hash". */
  private static final String HASHES =
      """
      import hashlib, sys, rasterio
      for name, path in zip(sys.argv[1::2], sys.argv[2::2]):
          with rasterio.open(path) as source:
              pixels, size = source.read(1), round(1200 / source.res[0])
          for y in range(len(pixels) // size):
              for x in range(len(pixels) // size):
                  patch = pixels[y * size:(y + 1) * size, x * size:(x + 1) * size]
                  print(name, x, y, hashlib.sha256(patch.tobytes()).hexdigest())
      """;

  private static final List<SensorBand> BANDS = Fixtures.product(1).bands();

  @TempDir Path folder;

  private static Path image(SensorBand band) {
    return Texts.tree(Workload.product()).values().stream()
        .filter(file -> file.toString().contains("_" + band.name() + "_"))
        .findFirst()
        .orElseThrow();
  }

  private void assertSamePixels(Object input, Map<String, Path> rasters, Object... flags) {
    Path archive = folder.resolve("archive");
    Cli.run(
            "patches",
            "--input",
            input,
            List.of(flags),
            "--set",
            "patches.drop-no-data=false",
            "--out",
            archive)
        .ok();
    String columns =
        rasters.keySet().stream()
            .map(name -> "'" + name + "', " + name + ".data")
            .collect(Collectors.joining(","));
    List<String> found =
        Cli.lines(
            archive,
            "SELECT key, x, y, sha2(value, 256) FROM patches JOIN (SELECT patch_id, explode(map("
                + columns
                + ")) FROM pixels) USING (patch_id)");
    List<Object> arguments =
        rasters.entrySet().stream()
            .<Object>map(raster -> List.of(raster.getKey(), raster.getValue()))
            .toList();
    List<String> expected =
        Program.run(Shared.python(), "-c", HASHES, arguments).ok().out().lines().sorted().toList();
    assertThat(found.stream().sorted().toList()).hasSize(144 * rasters.size()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "stored", "deflated"})
  void allThirteenBands(String form) {
    Path input =
        form.equals("folder")
            ? Workload.product()
            : Texts.zip(
                Workload.product(),
                folder.resolve("p.zip"),
                form.equals("stored") ? ZipEntry.STORED : ZipEntry.DEFLATED);
    assertSamePixels(
        input,
        BANDS.stream().collect(Collectors.toMap(SensorBand::name, GdalComparisonTest::image)));
  }

  @Test
  void referenceMaps() {
    Path product = Workload.product();
    Path projected = folder.resolve("utm.gpkg");
    Path map = folder.resolve("map.tif");
    Program.run(
            Shared.gdal("ogr2ogr"), "-t_srs", "EPSG:32629", projected, Workload.file("corine.gpkg"))
        .ok();
    Program.run(
            Shared.gdal("gdal_rasterize"),
            "-a",
            "Code_18",
            "-init",
            999,
            "-ot",
            "UInt16",
            "-tr",
            10,
            10,
            "-te",
            547_980,
            5_849_640,
            562_380,
            5_864_040,
            projected,
            map)
        .ok();
    // The same projected polygons for both: GeoTools and PROJ differ by up to a millimetre.
    assertSamePixels(
        product, Map.of("reference_map", map), "--bands", "SCL", "--corine", projected);
  }

  @Test
  void folderOfGeoTiffs() throws IOException {
    Path bands = Files.createDirectory(folder.resolve("scene"));
    Map<SensorBand, String> options =
        Map.of(
            Bands.B02,
            "TILED=YES",
            Bands.B8A,
            "COMPRESS=DEFLATE",
            Bands.B01,
            "ENDIANNESS=BIG",
            Bands.SCL,
            "COMPRESS=LZW");
    options.forEach(
        (band, option) ->
            Program.run(
                    Shared.gdal("gdal_translate"),
                    "-co",
                    option,
                    "-a_scale",
                    0.0002,
                    "-a_offset",
                    -0.2,
                    image(band),
                    bands.resolve(band.name() + ".tif"))
                .ok());
    assertSamePixels(
        bands,
        options.keySet().stream()
            .collect(Collectors.toMap(SensorBand::name, GdalComparisonTest::image)));
    assertThat(Cli.lines(folder.resolve("archive"), "SELECT scale.B02, offset.B02 FROM products"))
        .containsExactly("2.0E-4 -0.2");
  }

  @Test
  void stackIsAveragedToEachBandsSize() {
    Path virtual = folder.resolve("stack.vrt");
    Path stack = folder.resolve("stack.tif");
    Program.run(
            Shared.gdal("gdalbuildvrt"),
            "-separate",
            virtual,
            image(Bands.B02),
            image(Bands.B03),
            image(Bands.B04))
        .ok();
    Program.run(Shared.gdal("gdal_translate"), virtual, stack).ok();
    Map<String, Path> expected = new HashMap<>();
    List<SensorBand> names = List.of(Bands.B11, Bands.B02, Bands.B01);
    for (SensorBand band : names) {
      expected.put(band.name(), folder.resolve("expected-" + band.name() + "-band.tif"));
      Program.run(
              Shared.gdal("gdal_translate"),
              "-b",
              names.indexOf(band) + 1,
              "-r",
              "average",
              "-tr",
              band.metres(),
              band.metres(),
              stack,
              expected.get(band.name()))
          .ok();
    }
    assertSamePixels(stack, expected, "--bands", "B11,B02,B01", "--no-data", "none");
  }
}
