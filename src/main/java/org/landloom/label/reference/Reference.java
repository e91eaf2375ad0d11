package org.landloom.label.reference;

import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.grid.Crs;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.raster.ClassTiles;
import org.locationtech.jts.geom.Geometry;

/** A layer of polygons with classes, or a class raster, open for labelling. */
public interface Reference {
  /**
   * A polygon as its source has it.
   *
   * @param number its place in the layer
   * @param id what the labels call it
   * @param value of the class field
   */
  record Entry(long number, long id, @Nullable String value, @Nullable Geometry geometry) {}

  /** Returns the layers of some references. */
  static List<LabelLayer> layers(List<? extends Reference> references) {
    return references.stream().map(Reference::layer).toList();
  }

  /** Returns what its polygons mean. */
  LabelLayer layer();

  /** Returns the CRS of its polygons. */
  Crs crs();

  /** Returns what to call it in messages. */
  String shown();

  /** Returns what was assumed in reading it, which the user should know. */
  default Optional<String> assumption() {
    return Optional.empty();
  }

  /** Returns its files if it is a class raster, which has no entries. */
  default Optional<ClassTiles> raster() {
    return Optional.empty();
  }

  /** Tells whether its polygons are known to be valid. */
  boolean isRepaired();

  /** Returns at least the wanted entries. They are made in the tasks, and cannot be shuffled. */
  JavaRDD<Entry> entries(JavaSparkContext spark, BoxFilter filter);
}
