package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Texts;

/**
 * One scene in every form, as GDAL writes it, gives the same patches. It is 3 x 2 patches of 120 m.
 * In the forms named "masked", one pixel of the first patch is missing.
 */
class ImageFormsTest {
  private static final String WRITE =
      """
      import glob, os, zipfile
      os.chdir(sys.argv[1])
      NAMES, PLACE = ['B02', 'B03', 'B04'], (600000, 10, 0, 5800020, 0, -10)
      row, column = np.mgrid[:24, :36]
      PIXELS = np.array([100 * (band + 1) + 36 * row + column for band in range(3)], 'uint16')
      VALID = np.full((24, 36), 255, 'uint8'); VALID[3, 4] = 0
      def image(pixels=PIXELS, place=PLACE, names=NAMES):
          made = gdal.GetDriverByName('MEM').Create('', pixels.shape[2], pixels.shape[1], len(pixels), gdal.GDT_UInt16)
          made.WriteArray(np.ascontiguousarray(pixels) if len(pixels) > 1 else pixels[0])
          made.SetGeoTransform(place); made.SetProjection('EPSG:32632')
          for number, name in enumerate(names, 1): made.GetRasterBand(number).SetDescription(name)
          return made
      def save(path, made, driver='GTiff', *options):
          os.makedirs(os.path.dirname(path), exist_ok=True)
          return gdal.GetDriverByName(driver).CreateCopy(path, made, options=list(options))
      def band(index): return image(PIXELS[index:index + 1], names=[])
      def with_value(value):
          pixels = PIXELS.copy(); pixels[:, 3, 4] = value
          return image(pixels)
      def masked(path, internal, made):
          gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', internal)
          file = save(path, made); file.CreateMaskBand(gdal.GMF_PER_DATASET); file.GetRasterBand(1).GetMaskBand().WriteArray(VALID)

      save('in/plain.tif', image())
      save('in/south_up.tif', image(PIXELS[:, ::-1], (600000, 10, 0, 5799780, 0, 10)))
      save('in/quarter_turn.tif', image(PIXELS.transpose(0, 2, 1), (600000, 0, 10, 5800020, -10, 0)))
      save('in/sidecars.tif', image(), 'GTiff', 'PROFILE=BASELINE')
      save('in/world_file.tif', image(), 'GTiff', 'PROFILE=BASELINE', 'TFW=YES')
      open('in/world_file.prj', 'w').write(image().GetSpatialRef().ExportToWkt(['FORMAT=WKT1_ESRI']))
      os.remove('in/world_file.tif.aux.xml')
      for order in 'bsq', 'bil', 'bip':
          save(f'in/envi_{order}.img', image(), 'ENVI', 'INTERLEAVE=' + order)
          os.remove(f'in/envi_{order}.img.aux.xml')
      with zipfile.ZipFile('in/zipped.zip', 'w', zipfile.ZIP_DEFLATED) as zipped:
          for index, name in enumerate(NAMES):
              save(f'in/loose/{name}.jp2', band(index), 'JP2OpenJPEG', 'REVERSIBLE=YES', 'QUALITY=100')
              save(f'parts/download.{name}.tif', band(index))
              zipped.write(f'parts/download.{name}.tif', f'download.{name}.tif')
      save('parts/west.tif', image(PIXELS[:, :, :17]))
      save('parts/east.tif', image(PIXELS[:, :, 17:], (600170, 10, 0, 5800020, 0, -10)))
      os.makedirs('in/virtual')
      gdal.BuildVRT('in/virtual/mosaic.vrt', glob.glob(os.path.abspath('parts/*st.tif')))
      gdal.BuildVRT('in/virtual/stacked.vrt', [os.path.abspath(f'parts/download.{name}.tif') for name in NAMES], separate=True)
      for index, name in enumerate(NAMES):
          west = 2 * index
          save(f'in/clipped/{name}.tif', image(np.pad(PIXELS[index:index + 1], ((0, 0), (0, 0), (west, 0)), 'edge'), (600000 - 10 * west, 10, 0, 5800020, 0, -10), []))

      made = with_value(7); made.GetRasterBand(1).SetNoDataValue(7)
      save('in/masked_tag.tif', made)
      save('in/masked_aux.tif', made, 'GTiff', 'PROFILE=GeoTIFF')
      save('in/masked_envi.img', made, 'ENVI')
      masked('in/masked_inside.tif', 'YES', image())
      masked('in/masked_beside.tif', 'NO', image())
      save('in/masked_alpha.tif', image(np.concatenate([PIXELS, VALID[None]])), 'GTiff', 'PHOTOMETRIC=RGB', 'ALPHA=YES')
      gdal.BuildVRT('in/virtual/masked_source.vrt', [os.path.abspath('in/masked_inside.tif')])
      for name, value, items in (('range', 9000, {'valid_range': '{1,8000}'}), ('max', 9000, {'valid_max': '8000'}),
                                 ('flag', 7, {'flag_values': '6, 7'}), ('missing', 7, {'missing_value': '7'}),
                                 ('scaled_range', 9000, {'valid_min': '0.0', 'valid_max': '0.8', 'scale_factor': '0.0001'})):
          made = with_value(value); made.SetMetadata(items)
          save(f'in/masked_{name}.tif', made)

      made = image(place=(15, 0.00025, 0.00008, 50, 0.00008, -0.00025)); made.SetProjection('EPSG:4326')
      save('turned/field.tif', made)
      bright = PIXELS.copy(); bright[:, 20, 30] = 65535
      masked('bright/photo.tif', 'YES', image(bright, names=['blue', 'green', 'red']))
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void cut() {
    Gdal.python(WRITE, folder);
    patches("in", "B02,B03,B04").ok();
  }

  private static Outcome patches(String input, String bands) {
    return Cli.run(
        "patches",
        "--input",
        folder.resolve(input),
        "--bands",
        bands,
        "--size",
        120,
        "--out",
        folder.resolve(input + ".archive"));
  }

  /**
   * Gives each patch's corner, and its first and last value of B04, which is 300 + 36 x row +
   * column.
   */
  private static String expected(int first) {
    return IntStream.range(first, 6)
        .mapToObj(
            i -> {
              int value = 300 + 36 * 12 * (i / 3) + 12 * (i % 3);
              return "%s/%s/%s/%s"
                  .formatted(
                      600_000 + 120 * (i % 3),
                      5_800_020 - 120 * (i / 3),
                      value,
                      value + 36 * 11 + 11);
            })
        .sorted()
        .collect(Collectors.joining(",", "[", "]"));
  }

  @Test
  void everyFormGivesTheSamePatches() {
    Stream<String> whole =
        Stream.of(
            "plain",
            "south_up",
            "quarter_turn",
            "sidecars",
            "world_file",
            "envi_bsq",
            "envi_bil",
            "envi_bip",
            "zipped",
            "loose",
            "mosaic",
            "stacked",
            "clipped");
    Stream<String> masked =
        Stream.of(
            "tag",
            "aux",
            "envi",
            "inside",
            "beside",
            "alpha",
            "source",
            "range",
            "max",
            "flag",
            "missing",
            "scaled_range");
    assertThat(
            Cli.lines(
                folder.resolve("in.archive"),
                "SELECT product_id, B04.dtype, epsg, sort_array(collect_list(concat_ws('/',"
                    + " int(ulx), int(uly), int(band_array(B04)[0]), int(band_array(B04)[143]))))"
                    + " FROM patches JOIN pixels USING (patch_id) GROUP BY 1, 2, 3"))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    whole.map(form -> form + " uint16 32632 " + expected(0)),
                    masked.map(form -> "masked_" + form + " uint16 32632 " + expected(1)))
                .toList());
  }

  @Test
  void noteOnASecondResamplingGivesTheCommandThatAvoidsIt() {
    String note = "is resampled twice";
    String line =
        patches("turned/field.tif", "B02,B03,B04")
            .ok()
            .err()
            .lines()
            .filter(own -> own.contains(note))
            .findFirst()
            .orElseThrow();
    Program.run("sh", "-c", line.substring(line.indexOf("gdalwarp"))).ok();

    assertThat(patches("turned/field.tiff", "B02,B03,B04").ok().err())
        .doesNotContain(note, "was brought");
    String places = "SELECT epsg, ulx, uly FROM patches";
    assertThat(Cli.lines(folder.resolve("turned/field.tiff.archive"), places))
        .isNotEmpty()
        .containsAnyElementsOf(Cli.lines(folder.resolve("turned/field.tif.archive"), places));
  }

  @Test
  void maskTakesNoValidValue() {
    patches("bright", "red").ok();
    assertThat(
            Cli.lines(
                folder.resolve("bright.archive"),
                "SELECT count(*), max(band_stats.red.max) FROM patches"))
        .containsExactly("5 65535.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          <SimpleSource><SourceFilename>/vsizip/a.zip/a.tif</SourceFilename></SimpleSource>               | which is no plain file
          <SimpleSource><SourceFilename relativeToVRT='1'>a.vrt</SourceFilename></SimpleSource>           | VRTs within each other
          <SimpleSource><SourceFilename relativeToVRT='1'>gone.tif</SourceFilename></SimpleSource>        | gone.tif, which does not exist
          <ComplexSource><SourceFilename>a.tif</SourceFilename><ScaleRatio>2</ScaleRatio></ComplexSource> | changes its sources' values
          <AveragedSource/>                                                                               | has a AveragedSource
          """)
  void vrtThatDoesMoreThanCopyIsRefused(String source, String cause, @TempDir Path own) {
    Path vrt =
        Texts.write(
            own.resolve("a.vrt"),
            "<VRTDataset rasterXSize='12' rasterYSize='12'><SRS>EPSG:32632</SRS><GeoTransform>0,10,0,0,0,-10</GeoTransform><VRTRasterBand>%s</VRTRasterBand></VRTDataset>"
                .formatted(source));
    Cli.run("patches", "--input", vrt, "--bands", "B04", "--size", 120, "--out", own.resolve("out"))
        .fails(3, "a.vrt", cause);
  }

  @Test
  void headerOfAnotherImageIsRefused(@TempDir Path own) {
    Texts.write(
        own.resolve("ndvi.hdr"), "ENVI\nsamples = 2\nlines = 2\nbands = 1\ndata type = 1\n");
    Cli.run(
            "index",
            "--input",
            Texts.write(own.resolve("ndvi.img"), "12345678"),
            "--out",
            own.resolve("out"))
        .fails(2, "ndvi.img has 8 bytes, but its header describes 4");
  }
}
