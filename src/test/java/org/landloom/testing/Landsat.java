package org.landloom.testing;

import java.nio.file.Path;

/**
 * Landsat scenes with a real MTL and generated pixels: 50 x 45 of 30 m, stored as USGS stores them.
 *
 * <p>Band n holds 5000 n + column + 50 row. Of the four squares of 20 x 20 pixels, the upper left
 * is clear. The upper right has 100 pixels of cloud, 20 of cirrus and 20 of shadow, the lower left
 * 40 of snow, and the lower right one of fill.
 */
public final class Landsat {
  public static final String OLI = "LC08_L2SP_098084_20210503_20210508_02_T1";
  public static final String ETM = "LE07_L2SP_090084_20210331_20210426_02_T1";
  public static final String TM = "LT05_L2SP_090084_19980308_20200909_02_T1";

  private Landsat() {}

  /** Writes a scene's folder into {@code parent} and returns it. Its tar lies beside it. */
  public static Path write(Path parent, String id) {
    Path scene = parent.resolve(id);
    String mtl = id + "_MTL.txt";
    Texts.write(scene.resolve(mtl), Texts.bytes(Shared.file("data/landsat/" + id + "/" + mtl)));
    Gdal.python(
        """
        import os, tarfile
        os.chdir(sys.argv[1])
        scene = sys.argv[2]
        row, column = np.indices((45, 50))
        flags = np.full((45, 50), 21824)
        flags[:5, 20:40], flags[5, 20:40], flags[6, 20:40] = 22280, 54596, 23888
        flags[20:22, :20], flags[30, 30] = 30048, 1
        def write(name, values, fill):
            image = gdal.GetDriverByName('MEM').Create('', 50, 45, 1, gdal.GDT_UInt16)
            image.WriteArray(np.where(flags == 1, fill, values))
            image.SetProjection('EPSG:32653')
            image.SetGeoTransform([609585, 30, 0, -3713985, 0, -30])
            image.SetMetadataItem('AREA_OR_POINT', 'Point')
            gdal.Translate(f'{scene}_{name}.TIF', image, format='COG', noData=fill,
                           creationOptions=['COMPRESS=DEFLATE', 'PREDICTOR=2'])
        for number in [1, 2, 3, 4, 5, 7] + [6] * scene.startswith('LC'):
            write(f'SR_B{number}', 5000 * number + column + 50 * row, 0)
        write('QA_PIXEL', flags, 1)
        with tarfile.open(f'../{scene}.tar', 'w') as tar:
            for name in sorted(os.listdir()):
                tar.add(name)
        """,
        scene,
        id);
    return scene;
  }
}
