package org.landloom.inputs;

import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.inputs.Mutants.Right;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.storage.Storage;
import org.landloom.testing.Gdal;
import org.landloom.testing.TestSpark;

/** {@link Mutants} of images in each form, and of the files beside them. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ImageMutationTest {
  private static final String WRITE =
      """
      import os
      from osgeo import gdal_array
      import struct
      os.chdir(sys.argv[1])
      row, column = np.mgrid[:30, :40]
      def image(kind='uint8', crs='EPSG:32632', place=(600000, 10, 0, 5800020, 0, -10), bands=3):
          made = gdal.GetDriverByName('MEM').CreateCopy('', gdal_array.OpenArray(np.array([row * column, row, column][:bands]).astype(kind)))
          system = osr.SpatialReference(); system.SetFromUserInput(crs)
          made.SetSpatialRef(system); made.SetGeoTransform(place)
          for number, name in enumerate(['red', 'green', 'blue'][:bands], 1):
              made.GetRasterBand(number).SetDescription(name); made.GetRasterBand(number).SetScale(0.004)
          return made
      def save(path, made, *options, driver='GTiff'):
          return gdal.GetDriverByName(driver).CreateCopy(path, made, options=list(options))
      TILED = 'TILED=YES', 'BLOCKXSIZE=32', 'BLOCKYSIZE=32'
      save('deflate.tif', image('float32'), 'COMPRESS=DEFLATE', 'PREDICTOR=3')
      save('lzw.tif', image('int64'), 'COMPRESS=LZW', 'BIGTIFF=YES')
      save('zstd.tif', image('uint16'), 'COMPRESS=ZSTD', 'NBITS=12', *TILED)
      save('packbits.tif', image('int16', '+proj=laea +lat_0=52 +lon_0=10 +datum=WGS84'), 'COMPRESS=PACKBITS', 'ENDIANNESS=BIG')
      save('jpeg.tif', image(), 'COMPRESS=JPEG', 'PHOTOMETRIC=YCBCR', *TILED)
      save('lossy.tif', image(), 'COMPRESS=WEBP', *TILED)
      save('lossless.tif', image(), 'COMPRESS=WEBP', 'WEBP_LOSSLESS=YES')
      save('rotated.tif', image(place=(600000, 10, 1, 5800020, 1, -10)), 'COMPRESS=DEFLATE')
      for path, inside in ('inside.tif', 'YES'), ('beside.tif', 'NO'):
          gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', inside)
          file = save(path, image(), 'COMPRESS=DEFLATE'); file.CreateMaskBand(gdal.GMF_PER_DATASET)
          file.GetRasterBand(1).GetMaskBand().WriteArray(255 * (row > 3)); file = None
      save('red_aux.tif', image(bands=1), 'PROFILE=BASELINE')
      save('red_world.tif', image(bands=1), 'PROFILE=BASELINE', 'TFW=YES'); os.remove('red_world.tif.aux.xml')
      open('red_world.prj', 'w').write(image().GetSpatialRef().ExportToWkt(['FORMAT=WKT1_ESRI']))
      save('envi.img', image('int16'), driver='ENVI'); os.remove('envi.img.aux.xml')
      save('mosaic.vrt', gdal.Open('inside.tif'), driver='VRT')
      save('red_gml.jp2', image(bands=1), 'GeoJP2=NO', driver='JP2OpenJPEG')
      save('red_geo.jp2', image(bands=1), 'GMLJP2=NO', driver='JP2OpenJPEG')
      save('cf.nc', image('int16', 'EPSG:4326', (15, .01, 0, 52, 0, -.01), 1), driver='netCDF')
      classic = open('cf.nc', 'rb').read()
      open('cf.nc', 'wb').write(classic.replace(b'\\0\\0\\0\\5Band1\\0\\0\\0', b'\\0\\0\\0\\5green\\0\\0\\0'))
      # GDAL's metadata tag becomes SNAP's, with text of the same length.
      snap = image(bands=1); snap.SetMetadataItem('room', 'x' * 600); save('snap.tif', snap, 'COMPRESS=DEFLATE')
      tiff = open('snap.tif', 'rb').read()
      start, end = tiff.index(b'<GDALMetadata>'), tiff.index(b'</GDALMetadata>') + 15
      dimap = ('<Dimap_Document><PRODUCT_SCENE_RASTER_START_TIME>08-MAR-2020 10:10:31.0</PRODUCT_SCENE_RASTER_START_TIME>'
               '<Spectral_Band_Info><BAND_NAME>B4</BAND_NAME><SCALING_FACTOR>1.0E-4</SCALING_FACTOR><SCALING_OFFSET>-0.1</SCALING_OFFSET>'
               '<NO_DATA_VALUE_USED>true</NO_DATA_VALUE_USED><NO_DATA_VALUE>0.0</NO_DATA_VALUE></Spectral_Band_Info></Dimap_Document>')
      tiff = tiff[:start] + dimap.encode().ljust(end - start) + tiff[end:]
      open('snap.tif', 'wb').write(tiff.replace(struct.pack('<HH', 42112, 2), struct.pack('<HH', 65000, 2), 1))
      """;

  private static final Storage STORAGE = TestSpark.STORAGE;

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Gdal.python(WRITE, folder);
  }

  /** Describes a file as every command does, and reads the corner of each band. */
  private static List<Object> read(Path file) {
    List<Object> found = new ArrayList<>();
    for (Scene scene : SceneInput.of(TestSpark.hadoop(file)).read(STORAGE, SceneOptions.ANY)) {
      for (Band band : scene.bands()) {
        Window corner = band.frame().grid().all().intersection(new Window(0, 0, 64, 64));
        try (RasterFile pixels = band.source().open(STORAGE, band.channel())) {
          Tile tile =
              new BlockCache(pixels, List.of(corner), List.of(band.channel()))
                  .read(0, band.channel());
          found.addAll(
              List.of(
                  band.name(), band.frame(), band.scaling(), Arrays.toString(Tiles.toBytes(tile))));
        }
      }
    }
    return found;
  }

  @ParameterizedTest(name = "{0}{1}")
  @CsvSource({
    "deflate.tif,,IF_CUT",
    "lzw.tif,,IF_CUT",
    "zstd.tif,,IF_CUT",
    "packbits.tif,,IF_CUT",
    "jpeg.tif,,IF_CUT",
    "lossy.tif,,IF_CUT",
    "lossless.tif,,IF_CUT",
    "rotated.tif,,IF_CUT",
    "snap.tif,,IF_CUT",
    "inside.tif,,IF_CUT",
    "beside.tif,beside.tif.msk,IF_CUT",
    "red_aux.tif,red_aux.tif.aux.xml,IF_CUT",
    "red_world.tif,red_world.tfw,NONE",
    "red_world.tif,red_world.prj,IF_CUT",
    "envi.hdr,,NONE",
    "envi.hdr,envi.img,IF_CUT",
    "mosaic.vrt,,IF_CUT",
    "red_gml.jp2,,IF_CUT",
    "red_geo.jp2,,IF_CUT",
    "cf.nc,,IF_CUT"
  })
  void image(String image, String sidecar, Right right) {
    Mutants.check(
        folder,
        folder.resolve(sidecar == null ? image : sidecar),
        right,
        () -> read(folder.resolve(image)));
  }
}
