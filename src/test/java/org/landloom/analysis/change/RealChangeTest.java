package org.landloom.analysis.change;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.cli.Cli;
import org.landloom.testing.Gdal;
import org.landloom.testing.Shared;

/** Against GDAL's warper and NumPy. */
class RealChangeTest {
  private static final String CHECK =
      """
      import csv, glob
      out = sys.argv[2]
      def read(path): return gdal.Open(path).ReadAsArray()
      def classify(green, red, nir, bad):
          ndvi, ndwi = (nir - red) / (nir + red), (green - nir) / (green + nir)
          return np.select([bad, ndwi > 0, ndvi >= .5, ndvi >= .2], [0, 1, 4, 3], 2)
      def check(classes):
          dates, rows = sorted(classes), []
          for date in dates:
              assert (read(f'{out}/classes_{date}.tif') == classes[date]).all(), date
          t = gdal.Open(f'{out}/classes_{dates[0]}.tif').GetGeoTransform()
          for a, b in zip(dates, dates[1:]):
              codes = np.where(classes[a] * classes[b] > 0, 10 * classes[a] + classes[b], 0)
              assert (read(f'{out}/change_{a}_{b}.tif') == codes).all()
              rows += [[a, b, str(c // 10), str(c % 10), str(n), f'{-n * t[1] * t[5] / 1e4:.4f}']
                       for c, n in zip(*np.unique(codes[codes > 0], return_counts=True))]
          assert list(csv.reader(open(out + '/transitions.csv')))[1:] == rows
          print(len(rows))
      """;

  @TempDir Path out;

  @Test
  void kranj() {
    Path in = Shared.file("data/kranj");
    Cli.run(
            "change",
            "--input",
            in,
            "--bands",
            "blue,green,red,nir,swir1,swir2",
            "--scale",
            0.0001,
            "--out",
            out)
        .ok();
    assertThat(
            Integer.parseInt(
                Gdal.python(
                    CHECK
                        + """
                        stacks = [read(f).astype(float) for f in sorted(glob.glob(sys.argv[1] + '/*.tif'))]
                        check({date: classify(*s[1:4], (s[1:4] < -1e38).any(0)) for date, s in
                               zip(['2020-03-08', '2020-03-17', '2020-04-02', '2020-04-09'], stacks)})
                        own, source = (gdal.Open(glob.glob(folder + '/*.tif')[0]) for folder in (out, sys.argv[1]))
                        assert own.GetSpatialRef().ExportToProj4() == source.GetSpatialRef().ExportToProj4()
                        assert np.allclose(own.GetGeoTransform(), source.GetGeoTransform(), rtol=0, atol=1e-6)
                        """,
                    in,
                    out)))
        .isGreaterThan(20);
    JsonNode info = Gdal.validCog(out.resolve("classes_2020-03-08.tif"));
    assertThat(info.at("/coordinateSystem/proj4").asText())
        .contains("+proj=sinu", "+R=6371007.181");
    assertThat(info.at("/bands/0/colorTable/entries/1").toString()).isEqualTo("[43,108,176,255]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"EPSG:32655", "EPSG:3577", "EPSG:4326"})
  void landsat5And7(String crs) {
    Path in = Shared.file("data/landsat");
    Cli.run("change", "--input", in + "/L[TE]*", "--crs", crs, "--out", out).ok();
    String rasters =
        crs.equals("EPSG:4326") ? CHECK.replace("[1:] == rows", "[1][:5] == rows[0][:5]") : CHECK;
    assertThat(
            Integer.parseInt(
                Gdal.python(
                    rasters
                        + """
                        like = gdal.Open(out + '/classes_1998-03-08.tif')
                        t, w, h = like.GetGeoTransform(), like.RasterXSize, like.RasterYSize
                        def warp(scene, band):
                            return gdal.Warp('', glob.glob(f'{sys.argv[1]}/{scene}*/*{band}.TIF')[0], format='MEM', dstSRS=sys.argv[3], width=w, height=h,
                                             outputBounds=(t[0], t[3] + h * t[5], t[0] + w * t[1], t[3]), errorThreshold=0).ReadAsArray()
                        def classes(scene):
                            bands = np.array([warp(scene, band) for band in ('B2', 'B3', 'B4')])
                            return classify(*(bands * 2.75e-5 - .2), (bands == 0).any(0) | (warp(scene, 'QA_PIXEL') & 31 > 0))
                        check({'1998-03-08': classes('LT05'), '2021-03-31': classes('LE07')})
                        """,
                    in,
                    out,
                    crs)))
        .isGreaterThan(4);
    assertThat(
            Gdal.validCog(out.resolve("change_1998-03-08_2021-03-31.tif"))
                .at("/stac/proj:epsg")
                .asText())
        .isEqualTo(crs.substring(5));
  }
}
