package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.format.ImageMetadata;
import org.landloom.format.RasterFile;
import org.landloom.format.image.ImageFile;
import org.landloom.grid.Crs;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.storage.FileLocation;
import org.landloom.testing.Gdal;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

/** What a file declares of its masks and its CRS means what it means to GDAL. */
class ImageDeclarationFormsTest {
  private static final String WRITE =
      """
      import os
      os.chdir(sys.argv[1])
      PIXELS = np.arange(100, 172, dtype='uint16').reshape(3, 4, 6)
      PIXELS[:, 0, 0] = 7; PIXELS[1, 1, 1] = 7; PIXELS[:, 2, 2] = 7, 8, 9
      def tif(name, no_data=None, items={}, west=0, type=gdal.GDT_UInt16):
          made = gdal.GetDriverByName('GTiff').Create(name, 6, 4, 3, type)
          made.WriteArray(PIXELS); made.SetMetadata(items)
          made.SetGeoTransform((600000 + west, 10, 0, 5800000, 0, -10)); made.SetProjection('EPSG:32632')
          if no_data: made.GetRasterBand(1).SetNoDataValue(no_data)
          return made
      tif('plain.tif'); tif('east.tif', west=80); tif('tag.tif', 7); tif('tag_east.tif', 7, west=80)
      tif('values.tif', items={'NODATA_VALUES': '7 8 9'})
      tif('float_values.tif', items={'NODATA_VALUES': '7 7 7'}, type=gdal.GDT_Float32)
      tif('too_few_values.tif', items={'NODATA_VALUES': '7 7'})
      made = tif('each.tif')
      for band in 1, 2, 3:
          made.GetRasterBand(band).CreateMaskBand(0)
      for band in 1, 2, 3:
          made.GetRasterBand(band).GetMaskBand().WriteArray(255 * (PIXELS[band - 1] != 7).astype('uint8'))
      made = None
      for name, source, options in (('first', 'tag', '-mask mask,1 -a_nodata none'), ('second', 'tag', '-mask mask,2 -a_nodata none'),
                                    ('of_values', 'values', '-b 1 -b 2 -mask mask,1'), ('values', 'values', ''), ('each', 'each', '')):
          gdal.Translate(name + '.vrt', source + '.tif', options='-of VRT ' + options)
      gdal.BuildVRT('alpha.vrt', ['plain.tif', 'east.tif'], addAlpha=True)
      gdal.BuildVRT('alpha_tag.vrt', ['tag.tif', 'tag_east.tif'], addAlpha=True)
      told = {}
      for name in os.listdir():
          if name.endswith(('.tif', '.vrt')):
              file = gdal.Open(name)
              bands = [file.GetRasterBand(n + 1) for n in range(min(3, file.RasterCount))]
              told[name] = [np.where(band.GetMaskBand().ReadAsArray(), band.ReadAsArray().astype(int), -1).ravel().tolist() for band in bands]
      for name, info in dict(nad83='14, North, North America 1983', nad27='14, North, North America 1927', ed50='33, North, European 1950',
                             gda94='55, South, Geocentric Datum of Australia 1994', agd84='55, South, Australian Geodetic 1984',
                             wgs72='22, South, WGS-72', sad69='22, South, SAD-69/Brazil', degrees='North America 1983', astray='33, North, North America 1983').items():
          open(name + '.img', 'w').write('1234')
          open(name + '.hdr', 'w').write('ENVI\\nsamples = 2\\nlines = 1\\nbands = 2\\ndata type = 1\\n'
              + 'data gain values = {3, 3}\\ndata offset values = {5, 5}\\ndata reflectance gain values = {2e-5, 4e-5}\\ndata reflectance offset values = {-0.1, -0.2}\\n'
              + 'map info = {%s, 1, 1, 5, 4, 1, 1, %s}\\n' % ('Geographic Lat/Lon' if name == 'degrees' else 'UTM', info))
          told[name] = [int(crs.GetAuthorityCode(None)) for crs, _ in gdal.Open(name + '.img').GetSpatialRef().FindMatches()]
      print(json.dumps(told))
      """;

  @TempDir static Path folder;
  private static JsonNode gdal;

  @BeforeAll
  static void write() {
    gdal = Texts.json(Gdal.python(WRITE, folder));
  }

  private static FileLocation location(String name) {
    return new FileLocation(TestSpark.hadoop(folder.resolve(name)), null);
  }

  private static ImageFile open(String name) {
    return ImageFile.open(TestSpark.STORAGE, location(name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "values.tif",
        "float_values.tif",
        "too_few_values.tif",
        "each.tif",
        "first.vrt",
        "second.vrt",
        "of_values.vrt",
        "values.vrt",
        "each.vrt",
        "alpha.vrt",
        "alpha_tag.vrt"
      })
  void pixelsAndMasksAreGdals(String name) {
    try (ImageFile file = open(name)) {
      Optional<SampleType> masked = file.maskedType();
      SampleType type = masked.orElse(file.stored().layout().type());
      assertThat(type).isEqualTo(name.startsWith("float") ? SampleType.FLOAT32 : SampleType.UINT16);
      try (RasterFile pixels = ImageFile.pixels(TestSpark.STORAGE, location(name), type)) {
        Window all = file.grid().all();
        for (int band = 0; band < gdal.get(name).size(); band++) {
          Tile tile = pixels.read(all, List.of(band)).get(0);
          for (int i = 0; i < all.size(); i++) {
            double value = Tiles.get(tile, i);
            assertThat(Double.isNaN(value) || value == file.noData(band, masked) ? -1 : value)
                .as("band %s, pixel %s", band, i)
                .isEqualTo(gdal.get(name).get(band).get(i).asDouble());
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"nad83", "nad27", "ed50", "gda94", "agd84", "wgs72", "sad69", "degrees"})
  void enviDatumIsGdals(String name) {
    try (ImageFile file = open(name + ".img")) {
      assertThat(file.frame().crs()).isEqualTo(Crs.epsg(gdal.get(name).get(0).asInt()));
    }
  }

  @Test
  void enviZoneThatItsDatumLacksIsRefused() {
    try (ImageFile file = open("astray.img")) {
      assertThatThrownBy(file::frame).hasMessageContaining("a CRS that is not understood");
    }
  }

  @Test
  void enviReflectanceCountsOverRadiance() {
    try (ImageFile file = open("ed50.img")) {
      assertThat(file.metadata().number(1, ImageMetadata.SCALE)).contains(4e-5);
      assertThat(file.metadata().number(1, ImageMetadata.OFFSET)).contains(-0.2);
    }
  }
}
