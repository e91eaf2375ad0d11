package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.format.RasterFile;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.Advice;
import org.landloom.scene.Band;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.testing.Gdal;
import org.landloom.testing.Landsat;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/**
 * Each message that advises a command is provoked, its command is pasted into a shell, and the
 * result is given to landloom. All files lie in a folder whose name a shell would take apart.
 */
class AdviceFormsTest {
  private static final String WRITE =
      """
      import os, struct, zipfile
      os.makedirs(sys.argv[1]); os.chdir(sys.argv[1])
      PLACE = (600000, 10, 0, 5800020, 0, -10)
      def image(kind=gdal.GDT_UInt16, value=1200, crs='EPSG:32633', place=PLACE):
          made = gdal.GetDriverByName('MEM').Create('', 40, 40, 1, kind)
          made.GetRasterBand(1).Fill(value)
          if crs:
              system = osr.SpatialReference(); system.SetFromUserInput(crs); made.SetSpatialRef(system)
          if place: made.SetGeoTransform(place)
          return made
      def save(path, made, *options, driver='GTiff'):
          os.makedirs(os.path.dirname(path), exist_ok=True)
          gdal.GetDriverByName(driver).CreateCopy(path, made, options=list(options))
      save('lerc/B04.tif', image(), 'COMPRESS=LERC_ZSTD')
      save('lzma/B04.tiff', image(), 'COMPRESS=LZMA')
      save('complex/B04.tif', image(gdal.GDT_CInt16))
      save('half/B04.tif', image(gdal.GDT_Float32), 'NBITS=16')
      save('png/B04.tif', image(), driver='PNG')
      save('erdas/B04.img', image(), driver='HFA')
      save('pci/B04.pix', image(), driver='PCIDSK')
      save('bare/B04.tif', image(crs=None))
      save('flat/B04.img', image(crs=None), driver='ENVI')
      save('robinson/B04.tif', image(crs='+proj=robin +datum=WGS84'))
      points = image(crs=None, place=None)
      points.SetGCPs([gdal.GCP(600000 + 10 * x, 5800020 - 10 * y, 0, x, y) for x in (0, 40) for y in (0, 40)], image().GetProjection())
      save('points/B04.tif', points)
      save('warped/B04.tif', image()); gdal.Warp('warped/B04.vrt', os.path.abspath('warped/B04.tif'), format='VRT')
      with zipfile.ZipFile('packed.zip', 'w') as packed: packed.write('lerc/B04.tif', 'in it/B04.tif')
      with zipfile.ZipFile('outer.zip', 'w') as outer: outer.write('packed.zip')
      save('projected/red.nc', image(), driver='netCDF')
      gdal.MultiDimTranslate('projected/scene.nc', 'projected/red.nc', arraySpecs=['name=Band1,dstname=red', 'transverse_mercator'])
      wide = image(gdal.GDT_Int64); wide.WriteArray(np.array([[2 ** 60]]), 0, 20)
      save('wide/B04.tif', wide)
      save('long/red.nc', image(gdal.GDT_Int64, crs='EPSG:4326', place=(15, .01, 0, 52, 0, -.01)), 'FORMAT=NC4', driver='netCDF')
      gdal.MultiDimTranslate('long/scene.nc', 'long/red.nc', arraySpecs=['name=Band1,dstname=red'])
      save('turned/B04.jp2', image(place=(600000, 10, 1, 5800020, 1, -10)), 'GeoJP2=NO', 'REVERSIBLE=YES', 'QUALITY=100', driver='JP2OpenJPEG')
      save('earth/B04.tif', image(crs='EPSG:8857'))
      grey = gdal.Translate('', image(gdal.GDT_Byte, 128), format='MEM', bandList=[1, 1, 1])
      save('luma/photo.tif', grey, 'PHOTOMETRIC=RGB')
      tiff = open('luma/photo.tif', 'rb').read()
      open('luma/photo.tif', 'wb').write(tiff.replace(*(struct.pack('<HHIH', 262, 3, 1, space) for space in (2, 6))))
      save('unnamed/B04.nc', image(), driver='netCDF')
      for band in 'B03', 'B04': save(f'offset/T33UUU_20230601T101031_{band}.tif', image())
      """;

  @TempDir static Path temporary;
  private static Path folder;

  @BeforeAll
  static void write() {
    Shared.gdal("gdal_translate");
    folder = temporary.resolve("it's $HOME & (more)");
    Gdal.python(WRITE, folder);
  }

  /** Runs the command at the end of a message, and returns the last file that it names. */
  private static String paste(String message) {
    Matcher command = Pattern.compile("(?m): ((gdal\\w+|gdal_edit.py|tar) .*)$").matcher(message);
    assertThat(command.find()).as(message).isTrue();
    return Program.run(
            "bash",
            "-c",
            "cd \"$0\" && " + command.group(1) + " >&2 && printf %s \"$_\"",
            temporary)
        .ok()
        .out();
  }

  @ParameterizedTest
  @CsvSource({
    "lerc/B04.tif, compressed with LERC",
    "lzma/B04.tiff, compressed with LZMA",
    "complex/B04.tif, complex samples",
    "half/B04.tif, samples of 16 bits",
    "png/B04.tif, not a GeoTIFF",
    "bare/B04.tif, has no CRS",
    "flat/B04.hdr, has no CRS",
    "robinson/B04.tif, If GDAL knows that CRS",
    "points/B04.tif, control points",
    "warped/B04.vrt, warps or computes",
    "packed.zip!/in it/B04.tif, compressed with LERC",
    "outer.zip!/packed.zip!/in it/B04.tif, compressed with LERC",
    "projected/scene.nc, even grid",
    "wide/B04.tif, too large to hold exactly",
    "long/scene.nc, type of red is not supported",
    "turned/B04.jp2, GMLJP2",
    "earth/B04.tif, If GDAL knows that CRS",
    "unnamed/B04.nc, has no layer"
  })
  void convertedImageHasTheSameValues(String name, String cause) {
    Map<String, byte[]> before = new TreeMap<>();
    Texts.tree(folder).forEach((own, file) -> before.put(own, Texts.bytes(file)));
    String message = catchThrowable(() -> redPixel(folder + "/" + name)).getMessage();
    assertThat(message).contains(cause);
    assertThat(redPixel(paste(message))).isEqualTo(1200);
    before.forEach((own, bytes) -> assertThat(folder.resolve(own)).hasBinaryContent(bytes));
  }

  @ParameterizedTest
  @CsvSource({"erdas/B04.img, ERDAS Imagine", "pci, PCIDSK"})
  void foreignFormatIsNamedAndConverted(String name, String format) {
    String message =
        catchThrowable(() -> new SceneFinder(TestSpark.STORAGE).find(List.of(folder + "/" + name)))
            .getMessage();

    assertThat(message).contains(format);
    assertThat(redPixel(paste(message))).isEqualTo(1200);
  }

  /** Returns a pixel amid the red band, as the commands would read it. */
  private static double redPixel(String path) {
    Band band =
        SceneInput.of(TestSpark.STORAGE.path(path))
            .readFirst(TestSpark.STORAGE, SceneOptions.ANY)
            .bands()
            .get(0);
    assertThat(band.name()).isIn("B04", "red");
    try (RasterFile file = band.source().open(TestSpark.STORAGE, 0)) {
      return Tiles.get(
          file.read(new Window(file.layout().columns() / 2, file.layout().rows() / 2, 1, 1)).get(0),
          0);
    }
  }

  private static Outcome patches(Object input, String bands, int size, Object... more) {
    return Cli.run(
        "patches",
        "--input",
        input,
        "--bands",
        bands,
        "--size",
        size,
        "--overwrite",
        "--out",
        folder.resolve("archive"),
        List.of(more));
  }

  @ParameterizedTest
  @CsvSource({"lerc/B04.tif, B04, 1200", "luma/photo.tif, 'B04,B03,B02', 128"})
  void refusedImageGivesPatchesOnceConverted(String name, String bands, double value) {
    patches(paste(patches(folder.resolve(name), bands, 200).fails(3).err()), bands, 200).ok();
    assertThat(
            Cli.lines(
                folder.resolve("archive"), "SELECT count(*), min(band_stats.B04.min) FROM patches"))
        .containsExactly("4 " + value);
  }

  @Test
  void damagedArchiveIsNamedForVerify() {
    patches(folder.resolve("offset"), "B04", 200).ok();
    Path archive = folder.resolve("archive");
    Texts.tree(archive.resolve("pixels"))
        .values()
        .forEach(
            file -> {
              byte[] bytes = Texts.bytes(file);
              Arrays.fill(bytes, 4, 200, (byte) 0xFF);
              Texts.write(file, bytes);
            });
    String message =
        Cli.run("export", archive, "--format", "webdataset", "--out", folder.resolve("export"))
            .fails(1, "landloom verify")
            .err();
    String words =
        Program.run(
                "bash",
                "-c",
                "printf '%s\\n' " + StringUtils.substringBetween(message, "with: landloom ", "\n"))
            .ok()
            .out();
    Cli.run(words.lines().toList()).fails(1, "damaged: ");
  }

  @Test
  void offsetIsDeclaredInEachFile() {
    paste(patches(folder.resolve("offset"), "B03,B04", 200).ok().err());
    assertThat(patches(folder.resolve("offset"), "B03,B04", 200).ok().err())
        .doesNotContain("warning");
    assertThat(
            Cli.lines(
                folder.resolve("archive"), "SELECT DISTINCT B03.offset, B04.offset FROM pixels"))
        .containsExactly("-0.1 -0.1");
  }

  @Test
  void landsatIsUnpacked() {
    Path tar = Path.of(Landsat.write(temporary, Landsat.OLI) + ".tar");
    Path packed =
        Texts.write(folder.resolve("landsat").resolve(tar.getFileName()), Texts.bytes(tar));
    Program.run("gzip", packed).ok();
    paste(patches(packed + ".gz", "red", 600).fails(3, "compressed").err());
    patches(packed.resolveSibling(Landsat.OLI + "_MTL.txt"), "red", 600).ok();
  }

  @Test
  void landsatWithoutItsFlagsIsReadUnmasked() {
    Path scene = Landsat.write(folder.resolve("unflagged"), Landsat.OLI);
    assertThat(scene.resolve(Landsat.OLI + "_QA_PIXEL.TIF").toFile().delete()).isTrue();
    List<Object> call = List.of("index", "--input", scene, "--out", folder.resolve("ndvi"));
    String advised = StringUtils.substringBetween(Cli.run(call).err(), "or add ", ".\n");
    Cli.run(call, List.of(advised.split(" "))).ok();
  }

  @Test
  void remoteFileHasGdalsNameAndItsResultIsLocal() {
    assertThat(Advice.toGeoTiff("s3a://bucket/a.zip!/B04.tif", "gdalwarp"))
        .endsWith(" '/vsizip/{/vsis3/bucket/a.zip}/B04.tif' ./B04.tiff");
  }
}
