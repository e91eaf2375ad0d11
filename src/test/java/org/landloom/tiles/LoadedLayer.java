package org.landloom.tiles;

import static org.assertj.core.api.Assertions.assertThat;

import geotrellis.layer.KeyBounds;
import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.SpatialKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.Tile;
import geotrellis.raster.io.geotiff.MultibandGeoTiff$;
import geotrellis.raster.stitch.Stitcher;
import geotrellis.spark.ContextRDD;
import geotrellis.vector.Extent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import org.apache.spark.rdd.RDD;
import org.landloom.grid.Tiles;
import scala.Tuple2;

/** A layer with its tiles, which were found to agree with its metadata. */
record LoadedLayer(
    ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> rdd,
    Map<SpaceTimeKey, MultibandTile> tiles) {
  static LoadedLayer of(TileLayers choice) {
    ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> rdd = choice.load();
    TileLayerMetadata<SpaceTimeKey> metadata = rdd.metadata();
    // This collector throws if a key occurs twice.
    Map<SpaceTimeKey, MultibandTile> tiles =
        rdd.toJavaRDD().collect().stream().collect(Collectors.toMap(Tuple2::_1, Tuple2::_2));
    for (MultibandTile tile : tiles.values()) {
      for (Tile band : Tiles.bands(tile)) {
        assertThat(band.cellType()).isEqualTo(metadata.cellType());
        assertThat(Tiles.width(band)).isEqualTo(metadata.tileLayout().tileCols());
        assertThat(Tiles.height(band)).isEqualTo(metadata.tileLayout().tileRows());
      }
    }
    Set<SpaceTimeKey> keys = tiles.keySet();
    assertThat(metadata.bounds())
        .isEqualTo(
            new KeyBounds<>(
                keys.stream().reduce(SpaceTimeKey.Boundable$.MODULE$::minBound).orElseThrow(),
                keys.stream().reduce(SpaceTimeKey.Boundable$.MODULE$::maxBound).orElseThrow()));
    assertThat(
            keys.stream()
                .map(key -> key.spatialKey().extent(metadata.layout()))
                .reduce(Extent::combine))
        .contains(metadata.extent());
    return new LoadedLayer(rdd, tiles);
  }

  Extent extent() {
    return rdd.metadata().extent();
  }

  String cellType() {
    return rdd.metadata().cellType().toString();
  }

  int side() {
    return rdd.metadata().tileLayout().tileCols();
  }

  /** Returns the bands' values at a pixel of the first tile, with NaN for no-data. */
  List<Double> pixel(int column, int row) {
    SpaceTimeKey first = ((KeyBounds<SpaceTimeKey>) rdd.metadata().bounds()).minKey();
    return Tiles.bands(tiles.get(first)).stream().map(band -> band.getDouble(column, row)).toList();
  }

  /** Asserts that each pixel of a band has the value of its centre's easting and northing. */
  void assertHolds(int band, DoubleBinaryOperator value) {
    int side = side();
    tiles.forEach(
        (key, tile) -> {
          Extent ground = key.spatialKey().extent(rdd.metadata().layout());
          double metres = ground.width() / side;
          double[] expected = new double[side * side];
          Arrays.setAll(
              expected,
              i -> {
                int row = i / side;
                return value.applyAsDouble(
                    ground.xmin() + (i % side + 0.5) * metres,
                    ground.ymax() - (row + 0.5) * metres);
              });
          assertThat(tile.band(band).toArrayDouble()).as("%s", key).isEqualTo(expected);
        });
  }

  /** Stitches a layer of one time and writes it, both with GeoTrellis. */
  Path stitch(Path file) {
    RDD<Tuple2<SpatialKey, MultibandTile>> places =
        rdd.toJavaRDD().map(tile -> new Tuple2<>(tile._1().spatialKey(), tile._2())).rdd();
    MultibandTile whole =
        geotrellis
            .spark
            .package$
            .MODULE$
            .withSpatialTileRDDMethods(places, Stitcher.MultibandTileStitcher$.MODULE$)
            .stitch();
    MultibandGeoTiff$.MODULE$
        .apply(whole, extent(), rdd.metadata().crs())
        .write(file.toString(), false);
    return file;
  }
}
