package org.landloom.examples;

import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.raster.ArrayTile;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.MutableArrayTile;
import geotrellis.raster.Tile;
import geotrellis.raster.io.geotiff.SinglebandGeoTiff$;
import geotrellis.raster.mapalgebra.local.Add;
import geotrellis.raster.mapalgebra.local.Divide;
import geotrellis.raster.mapalgebra.local.Subtract;
import geotrellis.raster.render.ColorMap;
import geotrellis.raster.render.ColorMap$;
import geotrellis.spark.ContextRDD;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.SparkSession;
import org.landloom.label.Labeller;
import org.landloom.label.PolygonLayer;
import org.landloom.sql.LandloomExtensions;
import org.landloom.tiles.TileLayers;
import scala.Tuple2;

/**
 * Computes a product's NDVI with GeoTrellis, labels its tiles, and writes OUT.tif and OUT.png. The
 * arguments are the product, CORINE and OUT.
 */
public final class NdviLayer {
  /** Each colour, as RGBA, holds for the values up to its number: from water to dense leaves. */
  private static final ColorMap COLOURS =
      ColorMap$.MODULE$
          .fromStringDouble(
              "0:4575b4ff;0.2:d8c8a8ff;0.4:e6e68aff;0.6:a6d96aff;0.8:4daf4aff;Infinity:00592dff")
          .get();

  private NdviLayer() {}

  public static void main(String[] arguments) {
    try (SparkSession spark = LandloomExtensions.register(SparkSession.builder().getOrCreate())) {
      ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> bands =
          TileLayers.scenes(spark, arguments[0]).bands("red", "nir").reflectance().load();
      TileLayerMetadata<SpaceTimeKey> metadata = bands.metadata();

      JavaPairRDD<SpaceTimeKey, Tile> ndvi =
          JavaPairRDD.fromJavaRDD(bands.toJavaRDD()).mapValues(NdviLayer::ndvi).cache();

      Labeller.with(PolygonLayer.corine(arguments[1]))
          .minShare(0.3)
          .label(TileLayers.footprints(spark, new ContextRDD<>(ndvi.rdd(), metadata)))
          .select("col", "row", "corine_labels")
          .show(4, false);

      Tile image = stitch(ndvi, metadata);
      SinglebandGeoTiff$.MODULE$
          .apply(image, metadata.layoutExtent(), metadata.crs())
          .write(arguments[2] + ".tif", false);
      geotrellis
          .raster
          .package$
          .MODULE$
          .withSinglebandRenderMethods(image)
          .renderPng(COLOURS)
          .write(arguments[2] + ".png");
    }
  }

  private static Tile ndvi(MultibandTile tile) {
    Tile red = tile.band(0);
    Tile nir = tile.band(1);
    return Divide.apply(Subtract.apply(nir, red), Add.apply(nir, red));
  }

  /** Puts the tiles into one image on the driver. */
  private static Tile stitch(JavaPairRDD<SpaceTimeKey, Tile> tiles, TileLayerMetadata<?> metadata) {
    int side = metadata.tileLayout().tileCols();
    MutableArrayTile image =
        ArrayTile.empty(
            metadata.cellType(),
            side * metadata.tileLayout().layoutCols(),
            side * metadata.tileLayout().layoutRows());
    for (Tuple2<SpaceTimeKey, Tile> tile : tiles.collect()) {
      image.update(tile._1().col() * side, tile._1().row() * side, tile._2());
    }
    return image;
  }
}
