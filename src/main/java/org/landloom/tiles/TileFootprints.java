package org.landloom.tiles;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.timestamp_millis;

import geotrellis.layer.KeyBounds;
import geotrellis.layer.MapKeyTransform;
import geotrellis.layer.Metadata;
import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.SpatialKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.vector.Extent;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import scala.Tuple2;

/** The ground of a GeoTrellis layer's tiles, in the columns that {@code Labeller} takes. */
final class TileFootprints {
  private static final StructType KEYS_AND_CORNERS =
      new StructType()
          .add("col", DataTypes.IntegerType, false)
          .add("row", DataTypes.IntegerType, false)
          .add("time", DataTypes.LongType, false)
          .add("ulx", DataTypes.DoubleType, false)
          .add("uly", DataTypes.DoubleType, false)
          .add("lrx", DataTypes.DoubleType, false)
          .add("lry", DataTypes.DoubleType, false);

  private TileFootprints() {}

  /**
   * Returns a row for each tile, in the layer's partitions: {@code col}, {@code row}, for
   * space-time keys {@code time}, then {@code epsg}, {@code ulx}, {@code uly}, {@code lrx} and
   * {@code lry}. {@code epsg} is an integer, or for a CRS without a code a text with its WKT.
   *
   * <p>An action on the result computes the layer for its keys, and shuffles no pixel.
   *
   * @param layer an RDD with {@code TileLayerMetadata}, such as a {@code ContextRDD}. The parameter
   *     is no narrower because Java sees the results of GeoTrellis's operations as plain RDDs.
   * @throws IllegalArgumentException if it has no such metadata, or keys other than {@code
   *     SpatialKey} and {@code SpaceTimeKey}
   * @throws BadInputException if its CRS cannot be used
   */
  static <K, V> Dataset<Row> of(SparkSession spark, RDD<Tuple2<K, V>> layer) {
    if (!(layer instanceof Metadata<?> described
        && described.metadata() instanceof TileLayerMetadata<?> metadata)) {
      throw new IllegalArgumentException(
          "Footprints need a layer with TileLayerMetadata, such as a ContextRDD.");
    }
    Crs crs = CrsConversion.fromGeoTrellis(metadata.crs());
    MapKeyTransform places = metadata.mapTransform();
    JavaRDD<Object> keys = layer.toJavaRDD().map(Tuple2::_1);
    // The keys' type is erased, so one of them must tell it.
    List<Object> sample =
        metadata.bounds() instanceof KeyBounds<?> bounds ? List.of(bounds.minKey()) : keys.take(1);
    boolean timed = sample.stream().anyMatch(SpaceTimeKey.class::isInstance);
    if (!timed && !sample.stream().allMatch(SpatialKey.class::isInstance)) {
      throw new IllegalArgumentException(
          "Footprints need a SpatialKey or a SpaceTimeKey, not a "
              + sample.get(0).getClass().getName());
    }
    Dataset<Row> rows =
        spark
            .createDataFrame(keys.map(key -> row(key, places)), KEYS_AND_CORNERS)
            .select(
                col("col"),
                col("row"),
                timestamp_millis(col("time")).as("time"),
                lit(crs.epsg().isPresent() ? crs.epsg().getAsInt() : crs.definition()).as("epsg"),
                col("ulx"),
                col("uly"),
                col("lrx"),
                col("lry"));
    return timed ? rows : rows.drop("time");
  }

  private static Row row(Object key, MapKeyTransform places) {
    SpaceTimeKey full =
        key instanceof SpatialKey place
            ? new SpaceTimeKey(place.col(), place.row(), 0)
            : (SpaceTimeKey) key;
    Extent ground = places.keyToExtent(full.col(), full.row());
    return RowFactory.create(
        full.col(),
        full.row(),
        full.instant(),
        ground.xmin(),
        ground.ymax(),
        ground.xmax(),
        ground.ymin());
  }
}
