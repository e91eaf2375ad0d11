package org.landloom.label.join;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.collections4.iterators.PeekingIterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.sedona_sql.expressions.st_constructors;
import org.apache.spark.sql.sedona_sql.expressions.st_predicates;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Piece;
import org.landloom.run.Sedona;
import org.locationtech.jts.geom.Envelope;
import scala.Tuple2;

/**
 * Joins blocks of footprints to the broadcast pieces under them with Sedona, and does some work on
 * each block with its {@link Cover}.
 *
 * <p>Nothing is shuffled. A broadcast join keeps the partitions of the blocks and their order, so
 * only a block's box goes through the join, and its matches are zipped back to it in the same task.
 */
public final class BlockJoin {
  private static final StructType BOX =
      new StructType()
          .add("xmin", DataTypes.DoubleType)
          .add("ymin", DataTypes.DoubleType)
          .add("xmax", DataTypes.DoubleType)
          .add("ymax", DataTypes.DoubleType);

  private BlockJoin() {}

  /**
   * Returns one result for each block, in its place.
   *
   * @param blocks must be the same each time they are computed
   * @param sites hold all the blocks
   */
  public static <T, R> JavaRDD<R> map(
      SparkSession spark,
      JavaRDD<Block<T>> blocks,
      ReferencePieces pieces,
      List<Site> sites,
      Function2<T, Cover, R> work) {
    RasterLayers rasters = pieces.rasters();
    JavaRDD<Tuple2<Block<T>, List<Piece>>> joined =
        pieces.bytesUnder(sites) == 0
            ? blocks.map(block -> new Tuple2<>(block, List.of()))
            : blocks.zipPartitions(
                matches(spark, blocks, pieces.under(sites)).javaRDD(), BlockJoin::gather);
    return joined.map(
        match -> {
          try (Cover cover = rasters.cover(match._1().site(), match._2())) {
            return work.call(match._1().content(), cover);
          }
        });
  }

  /**
   * Returns a row for each block and bundle that meet: the block's place, the CRS and the pieces.
   */
  static <T> Dataset<Row> matches(
      SparkSession spark, JavaRDD<Block<T>> blocks, JavaRDD<Bundle> bundles) {
    Sedona.enableJoins(spark);
    JavaRDD<Row> blockRows =
        blocks.mapPartitions(
            part -> {
              AtomicLong place = new AtomicLong();
              return IteratorUtils.transformedIterator(
                  part, block -> row(block.site().bounds(), place.getAndIncrement()));
            });
    JavaRDD<Row> bundleRows =
        bundles.map(
            bundle -> row(bundle.bounds(), bundle.region().crs().definition(), bundle.pieces()));
    Column box = st_constructors.ST_PolygonFromEnvelope("xmin", "ymin", "xmax", "ymax");
    Dataset<Row> left =
        spark
            .createDataFrame(blockRows, BOX.add("place", DataTypes.LongType))
            .select(box.as("block"), functions.col("place"));
    Dataset<Row> right =
        spark
            .createDataFrame(
                bundleRows,
                BOX.add("crs", DataTypes.StringType).add("pieces", DataTypes.BinaryType))
            .select(box.as("bundle"), functions.col("crs"), functions.col("pieces"));
    return left.join(functions.broadcast(right), st_predicates.ST_Intersects("block", "bundle"))
        .select("place", "crs", "pieces");
  }

  private static Row row(Envelope box, Object... rest) {
    return RowFactory.create(
        Stream.concat(
                Stream.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()),
                Stream.of(rest))
            .toArray());
  }

  private static <T> Iterator<Tuple2<Block<T>, List<Piece>>> gather(
      Iterator<Block<T>> blocks, Iterator<Row> rows) {
    PeekingIterator<Row> matches = PeekingIterator.peekingIterator(rows);
    AtomicLong next = new AtomicLong();
    return IteratorUtils.transformedIterator(
        blocks,
        block -> {
          long place = next.getAndIncrement();
          Site site = block.site();
          List<Piece> pieces = new ArrayList<>();
          while (matches.hasNext() && matches.peek().getLong(0) <= place) {
            Row match = matches.next();
            if (match.getLong(0) < place) {
              throw new IllegalStateException("the spatial join changed the order of its rows");
            }
            // Not a join condition: with an equality, Sedona would leave the join to Spark.
            if (match.getString(1).equals(site.crs().definition())) {
              pieces.addAll(Piece.unpack(match.getAs(2)));
            }
          }
          pieces.removeIf(piece -> !piece.bounds().intersects(site.bounds()));
          return new Tuple2<>(block, pieces);
        });
  }
}
