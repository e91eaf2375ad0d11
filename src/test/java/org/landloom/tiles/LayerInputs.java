package org.landloom.tiles;

import static org.landloom.testing.Fixtures.ULX;
import static org.landloom.testing.Fixtures.ULY;

import geotrellis.proj4.CRS;
import geotrellis.raster.ArrayTile;
import geotrellis.raster.CellType$;
import geotrellis.raster.MutableArrayTile;
import geotrellis.raster.io.geotiff.SinglebandGeoTiff$;
import geotrellis.vector.Extent;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Texts;

/** Small inputs for tile layers, whose values tell where they lie. */
final class LayerInputs {
  private LayerInputs() {}

  /** Returns a rectangle in metres east and south of the corner of {@link Fixtures}. */
  static Extent box(int west, int north, int east, int south) {
    return new Extent(ULX + west, ULY - south, ULX + east, ULY - north);
  }

  /** Writes a product of 420 m at that corner. */
  static Path product(Path folder, int day) {
    return Fixtures.write(Fixtures.product("L2A", day, Fixtures.EPSG, ULX, ULY, 420), folder);
  }

  /** Returns a band's values in that product, by easting and northing. */
  static DoubleBinaryOperator values(SensorBand band) {
    return (x, y) ->
        Fixtures.value(band, (int) (x - ULX) / band.metres(), (int) (ULY - y) / band.metres());
  }

  /** Writes a Sentinel-2 tile of 420 m with B04 alone, and values by easting and northing. */
  static Path tile(
      Path folder, String tile, int epsg, int ulx, int uly, DoubleBinaryOperator value) {
    String name = "S2B_MSIL1C_20240601T101500_N0510_R022_T" + tile + "_20240601T130000";
    return Fixtures.write(
        new SyntheticProduct(name, epsg, ulx, uly, 420, -1000),
        folder,
        List.of(Bands.B04),
        (band, column, row) ->
            (int) value.applyAsDouble(ulx + 10 * column + 5, uly - 10 * row - 5));
  }

  /** Returns a value that no other pixel of 10 m within a kilometre has. */
  static double ofGround(double x, double y) {
    return 1
        + Math.floorMod((int) Math.floor(x / 10), 100)
        + 100 * Math.floorMod((int) Math.floor(y / 10), 100);
  }

  /** Writes as much of an MTL as landloom reads, and returns the start of the bands' names. */
  static String landsat(Path folder, int day) {
    String id = "LC08_L2SP_193023_2024060" + day + "_20240610_02_T1";
    String files =
        IntStream.rangeClosed(1, 7)
            .mapToObj(band -> " FILE_NAME_BAND_%2$s = %1$s_SR_B%2$s.TIF\n".formatted(id, band))
            .collect(Collectors.joining());
    Texts.write(
        folder.resolve(id + "_MTL.txt"),
        """
        GROUP = PRODUCT_CONTENTS
         LANDSAT_PRODUCT_ID = %1$s
         PROCESSING_LEVEL = L2SP
         FILE_NAME_QUALITY_L1_PIXEL = %1$s_QA_PIXEL.TIF
        %2$sEND_GROUP
        GROUP = IMAGE_ATTRIBUTES
         SPACECRAFT_ID = LANDSAT_8
         WRS_PATH = 193
         WRS_ROW = 23
         DATE_ACQUIRED = 2024-06-0%3$s
         SCENE_CENTER_TIME = 10:00:00Z
        END_GROUP
        GROUP = LEVEL2_SURFACE_REFLECTANCE_PARAMETERS
         REFLECTANCE_MULT_BAND_4 = 2.75e-05
         REFLECTANCE_ADD_BAND_4 = -0.2
        END_GROUP
        """
            .formatted(id, files, day));
    return id + "_";
  }

  /** Writes a GeoTIFF with pixels of 30 m through GeoTrellis. NaN becomes no-data. */
  static Path tiff(Path file, String cellType, Extent ground, DoubleBinaryOperator value) {
    int columns = (int) ground.width() / 30;
    int rows = (int) ground.height() / 30;
    MutableArrayTile tile = ArrayTile.empty(CellType$.MODULE$.fromName(cellType), columns, rows);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        tile.setDouble(
            column,
            row,
            value.applyAsDouble(ground.xmin() + 30 * column + 15, ground.ymax() - 30 * row - 15));
      }
    }
    return Texts.write(
        file,
        SinglebandGeoTiff$.MODULE$
            .apply(tile, ground, CRS.fromEpsgCode(Fixtures.EPSG))
            .toByteArray());
  }
}
