package org.landloom.label;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.landloom.label.join.FootprintOverlay;
import org.landloom.label.reference.LabelColumns;
import org.landloom.label.reference.LabelSettings;
import org.landloom.label.reference.Reference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Sedona;
import org.landloom.run.Settings;
import org.landloom.run.SparkRows;
import org.landloom.storage.Storage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * Labels footprints with the classes of the polygons under them, and each class's exact share of
 * the area. Immutable.
 *
 * <pre>{@code
 * Dataset<Row> labelled =
 *     Labeller.with(PolygonLayer.corine("clc.gpkg"), PolygonLayer.file("soil", "soil.shp"))
 *         .minShare(0.05)
 *         .label(footprints);
 * }</pre>
 *
 * <p>A footprint is a rectangle in the columns {@code epsg, ulx, uly, lrx, lry}, or else a Sedona
 * geometry in the column {@code geometry}. The CRS of a geometry is its SRID, else the column
 * {@code epsg}, else WGS 84.
 *
 * <ul>
 *   <li>Every row comes back, in its order, with its columns untouched and the labels behind them.
 *   <li>Lists are sorted and never null. A null or uncovered footprint gets empty ones.
 *   <li>A polygon that only touches a footprint's edge does not count.
 *   <li>Shares are measured in the footprint's CRS, or by true area if that is in degrees.
 *   <li>A line has shares of its length, and a point a share of 1 of the class under it.
 *   <li>Polygons of one class that overlap count once.
 * </ul>
 */
public final class Labeller {
  private final List<PolygonLayer> layers;
  private final double minShare;
  private final long budget;

  private Labeller(List<PolygonLayer> layers, double minShare, long budget) {
    this.layers = layers;
    this.minShare = minShare;
    this.budget = budget;
  }

  /** Returns a labeller for some layers, whose columns are added in this order. */
  public static Labeller with(PolygonLayer... layers) {
    LabelSettings defaults = LabelSettings.from(Settings.defaults());
    return new Labeller(List.of(layers), defaults.minShare(), defaults.broadcastBudget());
  }

  /** Counts a class as a label only when its share is above {@code share}. The default is 0. */
  public Labeller minShare(double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException("minShare must be from 0 to 1, not " + share);
    }
    return new Labeller(layers, share, budget);
  }

  /** Limits the bytes of polygons broadcast at a time; more are taken in batches. */
  public Labeller broadcastBudget(long bytes) {
    if (bytes <= 0) {
      throw new IllegalArgumentException("broadcastBudget must be positive, not " + bytes);
    }
    return new Labeller(layers, minShare, bytes);
  }

  /**
   * Returns the footprints with their labels. This computes the footprints once and reads the
   * polygons under them, so it takes time even before an action on the result.
   *
   * @throws BadInputException if a layer or a footprint cannot be used, or a label column exists
   */
  public Dataset<Row> label(Dataset<Row> footprints) {
    SparkSession spark = Sedona.enable(footprints.sparkSession());
    FootprintColumns source = FootprintColumns.of(footprints.schema());
    Storage storage = Storage.of(spark);
    Logger log = LoggerFactory.getLogger(Labeller.class);
    Journal journal = new Journal(line -> log.info("{}", line), line -> log.warn("{}", line));
    List<Reference> references =
        layers.stream().map(layer -> layer.open(storage, journal)).toList();
    LabelColumns columns = LabelColumns.of(Reference.layers(references), minShare);
    StructType schema = columns.appendTo(footprints.schema());

    JavaRDD<Row> rows =
        new FootprintOverlay(spark, references, budget, journal)
            .label(
                footprints.javaRDD().map(row -> new Tuple2<>(source.footprint(row), cells(row))),
                (cells, coverages) -> {
                  List<Object> values = new ArrayList<>(cells);
                  values.addAll(columns.values(coverages));
                  return values;
                })
            .map(SparkRows::of);
    return spark.createDataFrame(rows, schema);
  }

  private static List<Object> cells(Row row) {
    return IntStream.range(0, row.length()).mapToObj(row::get).toList();
  }
}
