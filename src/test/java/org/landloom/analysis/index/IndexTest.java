package org.landloom.analysis.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

class IndexTest {
  private static final String READ =
      """
      import glob
      def read(path): return gdal.Open(glob.glob(path)[0] if '*' in path else path).ReadAsArray().astype(float)
      def same(path, expected):
          np.testing.assert_allclose(read(path), expected, rtol=1e-6, atol=1e-7)
          return np.isfinite(expected).sum()
      """;

  @TempDir Path folder;

  private Outcome index(Object input, Object... more) {
    return Cli.run("index", "--input", input, "--out", folder.resolve("out"), List.of(more));
  }

  private long agreeing(String program, Object input) {
    return Long.parseLong(
        Gdal.python(READ + "source, out = sys.argv[1:]\n" + program, input, folder.resolve("out")));
  }

  private double[] result(String name) {
    return Rasters.read(folder.resolve("out/" + name + ".tif"));
  }

  @ParameterizedTest
  @CsvSource({"ndvi, 0.6", "evi, 0.4615385", "ndwi, -0.3333333"})
  void byHand(String index, double expected) {
    double[] stored = {1500, 3000, 2000, 5000};
    Path stack =
        Rasters.stack(
            folder.resolve("A2020366.tif"),
            Rasters.utm(1, 1),
            List.of("a", "b", "c", "d"),
            (band, column, row) -> stored[band]);
    index(stack, "--index", index).fails(2, "4 bands without names", "--bands");
    index(
            stack,
            "--index",
            index,
            "--bands",
            "blue,green,red,nir",
            "--scale",
            0.0001,
            "--offset",
            -0.1)
        .ok();
    assertThat(result(index + "_2020-12-31"))
        .containsExactly(new double[] {expected}, within(1e-6));
  }

  @Test
  void unscaledValuesStopEviAndWarnOfNdvi() {
    Path stack =
        Rasters.stack(
            folder.resolve("20200601.tif"),
            Rasters.utm(2, 2),
            List.of("blue", "red", "nir"),
            (band, column, row) -> 1000 * band);
    index(stack, "--index", "evi").fails(2, "20200601.tif looks unscaled", "2000", "--scale");
    index(stack, "--index", "ndwi").fails(2, "has no green band, only: blue, red, nir");
    assertThat(index(stack).ok().err()).contains("warning", "looks unscaled");
  }

  @Test
  void largeOutputIsAValidCogWithMeanOverviews() {
    index(
            Rasters.stack(
                folder.resolve("ndvi_2020-06-01.tif"),
                Rasters.utm(4200, 8),
                List.of(),
                (band, column, row) -> column / 1e4))
        .ok();
    Path file = folder.resolve("out/ndvi_2020-06-01.tif");
    assertThat(Gdal.validCog(file).at("/bands/0/overviews")).hasSize(4);
    assertThat(
            Gdal.python(
                "d = gdal.Open(sys.argv[1]);"
                    + " print(round(float(d.GetRasterBand(1).GetOverview(2).ReadAsArray()[0, 520])"
                    + " * 1e4, 1))",
                file))
        .isEqualTo("4163.5");
  }

  @Test
  void aMuchCoarserGridTakesThePixelUnderEachCentre() {
    Frame frame = new Frame(new Grid(0, 160_000, 100, 100, 1600, 1600), Crs.epsg(3035));
    index(
            Rasters.stack(
                folder.resolve("ndvi_2020-06-01.tif"),
                frame,
                List.of(),
                (band, column, row) -> (column + 2 * row) / 1e4),
            "--resolution",
            500)
        .ok();
    assertThat(result("ndvi_2020-06-01"))
        .containsExactly(
            IntStream.range(0, 320 * 320)
                .mapToDouble(i -> (i % 320 * 5 + 2 + 2 * (i / 320 * 5 + 2)) / 1e4)
                .toArray(),
            within(1e-6));
  }

  @Test
  void sentinel2WithItsOffsetAndClouds() {
    Path product =
        Fixtures.write(
            Fixtures.product(1),
            folder,
            List.of(Bands.B04, Bands.B08, Bands.SCL),
            (band, column, row) ->
                band.equals(Bands.SCL)
                    ? (column == 0 ? 9 : 4)
                    : band.equals(Bands.B04) ? 2000 : 5000);
    index(product).ok();
    assertThat(Arrays.copyOf(result("ndvi_2024-06-01"), 3))
        .containsExactly(Double.NaN, Double.NaN, 0.6f);
  }

  @Test
  void landsat8AsAFolderOrATar() {
    Path scene = Shared.file("data/landsat/LC08_L2SP_098084_20210503_20210508_02_T1");
    Program.run("tar", "-cf", folder.resolve("a.tar"), "-C", scene, ".").ok();
    for (Object input : List.of(scene, folder.resolve("a.tar"), scene + "/*.TIF")) {
      index(input, "--index", "evi", "--overwrite").ok();
      assertThat(
              agreeing(
                  """
                  blue, red, nir = (read(f'{source}/*B{n}.TIF') * 2.75e-5 - .2 for n in (2, 4, 5))
                  bad = (read(source + '/*QA_PIXEL.TIF').astype(int) & 31 > 0) | (blue == -.2) | (red <= 0) | (nir < 0)
                  print(same(out + '/evi_2021-05-03.tif', np.where(bad, np.nan, 2.5 * (nir - red) / (nir + 6 * red - 7.5 * blue + 1))))
                  """,
                  scene))
          .isGreaterThan(100);
    }
    index(Texts.cutOff(folder.resolve("a.tar"), 0.5), "--overwrite").fails(2, "a.tar is a cut-off");
  }

  @Test
  void matoGrosso() {
    Path data = Shared.file("data/mato-grosso");
    for (String name : List.of("ndvi", "evi")) {
      index(data, "--dates", data.resolve("timeline"), "--index", name, "--overwrite").ok();
    }
    assertThat(
            agreeing(
                """
                blue, red, nir = (np.where(b < -1e300, np.nan, b) for b in (read(f'{source}/{n}.tif') for n in ('blue', 'red', 'nir')))
                indices = {'ndvi': (nir - red) / (nir + red), 'evi': 2.5 * (nir - red) / (nir + 6 * red - 7.5 * blue + 1)}
                print(sum(same(f'{out}/{name}_{date}.tif', values[i]) for name, values in indices.items()
                          for i, date in enumerate(open(source + '/timeline').read().split())))
                """,
                data))
        .isGreaterThan(2 * 137 * 990);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mod09gaReadsAsGdalReadsIt(boolean converted) {
    Path hdf = Shared.file("data/mod09ga/MOD09GA.A2008296.h14v17.006.2015181011753.hdf");
    String layer =
        "def layer(name): return f'HDF4_EOS:EOS_GRID:\"{sys.argv[1]}\":MODIS_Grid_{\"1km\" if"
            + " \"1km\" in name else \"500m\"}_2D:{name}_1'\n";
    if (converted) {
      Gdal.python(
          layer
              + "for n in 'sur_refl_b01', 'sur_refl_b02', 'sur_refl_b03', 'state_1km':"
              + " gdal.Translate(f'{sys.argv[2]}/tile.{n}.tif', layer(n))",
          hdf,
          folder);
    }
    for (boolean mask : List.of(false, true)) {
      index(
              converted ? folder + "/*.tif" : hdf,
              "--index",
              "evi",
              "--set",
              "scenes.mask=" + mask,
              "--overwrite")
          .ok();
      assertThat(
              agreeing(
                  layer
                      + "mask = "
                      + (mask ? "True" : "False")
                      + """

                      red, nir, blue = (np.where((b < -100) | (b > 16000), np.nan, b / 1e4) for b in (read(layer(f'sur_refl_b0{n}')) for n in (1, 2, 3)))
                      state = read(layer('state_1km')).astype(int).repeat(2, 0).repeat(2, 1)
                      bad = mask & (np.isin(state & 3, (1, 2)) | (state & 4 > 0) | (state >> 8 & 3 == 3) | (state & 1024 > 0))
                      own, theirs = gdal.Open(out + '/evi_2008-10-22.tif'), gdal.Open(layer('sur_refl_b01'))
                      assert np.allclose(own.GetGeoTransform(), theirs.GetGeoTransform(), rtol=0, atol=1e-6)
                      assert own.GetSpatialRef().ExportToProj4() == theirs.GetSpatialRef().ExportToProj4()
                      print(same(out + '/evi_2008-10-22.tif', np.where(bad, np.nan, 2.5 * (nir - red) / (nir + 6 * red - 7.5 * blue + 1))))
                      """,
                  hdf))
          .isGreaterThan(mask ? 8 : 10_000);
    }
  }

  @Test
  void mod13AsGeoTiffsOfItsLayers() {
    Gdal.python(
        """
        for name, values in ('NDVI', [5000, -3000, 7000, 8000]), ('pixel_reliability', [0, 0, 1, 3]):
            d = gdal.GetDriverByName('GTiff').Create(f'{sys.argv[1]}/MOD13Q1.061__250m_16_days_{name}_doy2020017_aid0001.tif', 4, 1, 1, gdal.GDT_Int16)
            d.SetGeoTransform((10, .01, 0, 50, 0, -.01)); d.SetProjection('EPSG:4326'); d.GetRasterBand(1).WriteArray(np.array([values])); d = None
        """,
        folder);
    index(folder + "/*.tif").ok();
    assertThat(result("ndvi_2020-01-17")).containsExactly(0.5, Double.NaN, 0.7f, Double.NaN);
  }

  @ParameterizedTest
  @CsvSource({"NC4, 1", "NC, -1"})
  void copernicusNetcdf(String format, int direction) {
    Path file = folder.resolve("c_gls_TOCR_201406130000_EURO_PROBAV_V1.5.nc");
    Gdal.python(
        """
        d = gdal.GetDriverByName('netCDF').CreateMultiDimensional(sys.argv[1], options=['FORMAT=' + sys.argv[2]])
        root, step = d.GetRootGroup(), int(sys.argv[3])
        lat, lon = root.CreateDimension('lat', None, None, 2), root.CreateDimension('lon', None, None, 10)
        for axis, values in (lat, [50.5, 49.5][::step]), (lon, np.arange(10) + .5):
            root.CreateMDArray(axis.GetName(), [axis], gdal.ExtendedDataType.Create(gdal.GDT_Float64)).Write(np.array(values))
        layers = {'REF_NOR_BLUE': [[100] * 10] * 2, 'REF_NOR_RED': [[200] * 10] * 2, 'REF_NOR_NIR': [[800] * 10, [-1] * 10],
                  'TOCR_QFLAG': [[1 << bit for bit in range(10)], [0] * 10]}
        for name, values in layers.items():
            root.CreateMDArray(name, [lat, lon], gdal.ExtendedDataType.Create(gdal.GDT_Int16)).Write(np.array(values[::step], 'int16'))
        """,
        file,
        format,
        direction);
    assertThat(index(file, "--index", "evi").ok().count("Pixels with a value")).isEqualTo(3);
    double[] evi = result("evi_2014-06-13");
    assertThat(new double[] {evi[2], evi[4], evi[9]})
        .containsOnly(new double[] {0.75 / 1.625}, within(1e-6));
    assertThat(
            Gdal.validCog(folder.resolve("out/evi_2014-06-13.tif")).path("geoTransform").toString())
        .isEqualTo("[0.0,1.0,0.0,51.0,0.0,-1.0]");
    index(Texts.cutOff(file, 0.3), "--overwrite").fails(2, file.getFileName().toString());
  }

  @Test
  void sqlFunctions() {
    Path product =
        Fixtures.write(
            Fixtures.product(1),
            folder,
            List.of(Bands.B02, Bands.B03, Bands.B04, Bands.B08, Bands.SCL),
            (band, column, row) ->
                Map.of(Bands.B02, 1500, Bands.B03, 3000, Bands.B04, 2000, Bands.B08, 5000)
                    .getOrDefault(band, 4));
    Path archive = folder.resolve("archive");
    Cli.run("patches", "--input", product, "--bands", "B02,B03,B04,B08", "--out", archive).ok();
    assertThat(
            Cli.lines(
                archive,
                "SELECT DISTINCT round(ndvi(B08, B04)[0], 4) a, round(evi(B08, B04, B02)[9], 4) b,"
                    + " round(ndwi(B03, B08)[14399], 4) c FROM pixels"))
        .containsExactly("0.6 0.4615 -0.3333");
    Cli.run("sql", "--archive", archive, "SELECT ndvi(B08, SCL) FROM pixels")
        .fails(2, "nir, red", "one resolution");
  }
}
