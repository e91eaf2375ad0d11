package org.landloom.tiles;

import geotrellis.layer.Boundable;
import geotrellis.layer.FloatingLayoutScheme;
import geotrellis.layer.KeyBounds;
import geotrellis.layer.LayoutDefinition;
import geotrellis.layer.SpatialKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.proj4.CRS;
import geotrellis.raster.RasterSource;
import geotrellis.raster.Tile;
import geotrellis.raster.TileLayout;
import geotrellis.raster.crop.CropMethods;
import geotrellis.raster.histogram.Histogram;
import geotrellis.raster.merge.TileMergeMethods;
import geotrellis.raster.prototype.TilePrototypeMethods;
import geotrellis.raster.reproject.RasterRegionReproject;
import geotrellis.raster.stitch.Stitcher;
import geotrellis.spark.ContextRDD;
import geotrellis.spark.RasterSourceRDD;
import geotrellis.spark.reproject.TileRDDReprojectMethods;
import geotrellis.util.Component;
import geotrellis.vector.Extent;
import java.io.Serializable;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import scala.Function1;
import scala.Tuple2;
import scala.reflect.ClassTag;

/** A user's program, for {@link GeoTrellisIT}. It takes a JP2 file. */
public final class GeoTrellisProgram {
  private static final geotrellis.raster.package$ RASTER = geotrellis.raster.package$.MODULE$;
  private static final geotrellis.spark.package$ SPARK = geotrellis.spark.package$.MODULE$;
  private static final ClassTag<SpatialKey> KEY = ClassTag.apply(SpatialKey.class);
  private static final Stitcher<Tile> STITCHER = Stitcher.TileStitcher$.MODULE$;
  private static final Boundable<SpatialKey> BOUNDABLE = SpatialKey.Boundable$.MODULE$;
  private static final Component<SpatialKey, SpatialKey> PLACE =
      geotrellis.util.package$.MODULE$.identityComponent();

  /** What Scala passes as an implicit conversion. */
  private interface View<T> extends Function1<Tile, T>, Serializable {}

  private GeoTrellisProgram() {}

  public static void main(String[] arguments) {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      RasterSource source = RasterSource.apply(arguments[0]);
      Extent extent = source.extent();
      LayoutDefinition layout = new LayoutDefinition(extent, new TileLayout(2, 2, 16, 16));
      TileLayerMetadata<SpatialKey> metadata =
          TileLayerMetadata.semigroup(BOUNDABLE)
              .combine(ofOneTile(source, layout, 0), ofOneTile(source, layout, 1));
      System.out.println(
          TileLayerMetadata.tileLayerMetadataEncoder(PLACE, SpatialKey.codecForSpatialKey())
              .apply(metadata)
              .noSpaces());

      RDD<Tuple2<SpatialKey, Tile>> band =
          RasterSourceRDD.spatial(source, layout, spark.sparkContext())
              .toJavaRDD()
              .map(tile -> new Tuple2<>(tile._1(), tile._2().band(0)))
              .rdd();
      RDD<Tuple2<SpatialKey, Tile>> layer =
          new ContextRDD<>(SPARK.withLocalTileRDDMethods(band, KEY).localMultiply(2), metadata);
      Histogram<Object> histogram = SPARK.withStatsTileRDDMethods(layer, KEY).histogram();
      System.out.println("histogram " + histogram.totalCount() + " " + histogram.maxValue().get());

      Tile moved = SPARK.withSpatialTileRDDMethods(reprojected(layer), STITCHER).stitch();
      System.out.println("reprojected " + moved.findMinMax());
    }
  }

  private static TileLayerMetadata<SpatialKey> ofOneTile(
      RasterSource source, LayoutDefinition layout, int place) {
    SpatialKey key = new SpatialKey(place, place);
    return new TileLayerMetadata<>(
        source.cellType(), layout, key.extent(layout), source.crs(), new KeyBounds<>(key, key));
  }

  private static RDD<Tuple2<SpatialKey, Tile>> reprojected(RDD<Tuple2<SpatialKey, Tile>> layer) {
    View<CropMethods<Tile>> crop = tile -> RASTER.withSinglebandTileCropMethods(tile);
    View<TileMergeMethods<Tile>> merge = tile -> RASTER.withSinglebandMergeMethods(tile);
    View<TilePrototypeMethods<Tile>> prototype =
        tile -> RASTER.withSinglebandTilePrototypeMethods(tile);
    return new TileRDDReprojectMethods<>(
            layer,
            PLACE,
            BOUNDABLE,
            KEY,
            ClassTag.apply(Tile.class),
            RasterRegionReproject.singlebandInstance(),
            STITCHER,
            crop,
            merge,
            prototype)
        .reproject(CRS.fromEpsgCode(3035), FloatingLayoutScheme.apply(16))
        ._2();
  }
}
