package org.landloom.label.reference;

import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.grid.Crs;
import org.locationtech.jts.geom.Geometry;

/** A layer of polygons with classes, open for labelling. */
public interface Reference {
  /**
   * A polygon as its source has it.
   *
   * @param number its place in the layer
   * @param id what the labels call it
   * @param value of the class field
   */
  record Entry(long number, long id, @Nullable String value, @Nullable Geometry geometry) {}

  /** Returns the name that its columns and settings go by. */
  String name();

  /** Returns what its polygons mean. */
  LayerKind kind();

  /** Returns the CRS of its polygons. */
  Crs crs();

  /** Returns what to call it in messages. */
  String shown();

  /** Returns what was assumed in reading it, which the user should know. */
  default Optional<String> assumption() {
    return Optional.empty();
  }

  /** Tells whether its polygons are known to be valid. */
  boolean isRepaired();

  /** Returns at least the wanted entries. They are made in the tasks, and cannot be shuffled. */
  JavaRDD<Entry> entries(JavaSparkContext spark, BoxFilter filter);
}
