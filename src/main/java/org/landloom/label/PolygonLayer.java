package org.landloom.label;

import static java.util.Objects.requireNonNull;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.grid.Crs;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.FrameReference;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.storage.Storage;

/**
 * Polygons with a class each, to label footprints with. Immutable.
 *
 * <p>A file may be a GeoPackage, shapefile, GeoJSON, GeoParquet, FlatGeobuf, KML, KMZ, geodatabase
 * or GeoTIFF of classes, or a zip with these, in any CRS, at any path that Hadoop knows. Its layer
 * and class field are detected, unless they are given. Invalid polygons are repaired. Nothing is
 * read before {@link Labeller#label}.
 */
public final class PolygonLayer {
  private final LabelLayer meaning;
  private final PolygonChoice choice;
  private final @Nullable Dataset<Row> frame;

  private PolygonLayer(LabelLayer meaning, PolygonChoice choice, @Nullable Dataset<Row> frame) {
    this.meaning = meaning;
    this.choice = choice;
    this.frame = frame;
  }

  /**
   * CORINE Land Cover, as a file or a folder from {@code reference prepare}. It adds the columns
   * {@code corine_shares}, {@code corine_labels}, {@code corine_objectids} and {@code labels_19}.
   */
  public static PolygonLayer corine(String path) {
    return new PolygonLayer(LabelLayer.CORINE, new PolygonChoice(path, null, null, null), null);
  }

  /** NUTS regions. They add the columns {@code countries} and {@code nuts_ids}. */
  public static PolygonLayer nuts(String path) {
    return new PolygonLayer(LabelLayer.NUTS, new PolygonChoice(path, null, null, null), null);
  }

  /**
   * Any polygon file. It adds the columns {@code name_shares}, {@code name_labels} and {@code
   * name_ids}.
   */
  public static PolygonLayer file(String name, String path) {
    return new PolygonLayer(
        LabelLayer.of(name, null), new PolygonChoice(path, null, null, null), null);
  }

  /**
   * Polygons in a DataFrame's column {@code geometry}, which add the same columns as a {@link
   * #file}.
   *
   * @param crs of the geometries, such as {@code EPSG:3035}
   */
  public static PolygonLayer dataFrame(
      String name, Dataset<Row> polygons, String classColumn, String crs) {
    return new PolygonLayer(
        LabelLayer.of(name, null), new PolygonChoice("", null, classColumn, crs), polygons);
  }

  /** Chooses among the layers of a GeoPackage, or the files in a zip. */
  public PolygonLayer layer(String layer) {
    return with(new PolygonChoice(choice.path(), layer, choice.field(), choice.crs()));
  }

  /** Names the field that holds the classes. */
  public PolygonLayer field(String field) {
    return with(new PolygonChoice(choice.path(), choice.layer(), field, choice.crs()));
  }

  /** Gives the CRS, as an EPSG code or WKT, where the file has none or a wrong one. */
  public PolygonLayer crs(String crs) {
    return with(new PolygonChoice(choice.path(), choice.layer(), choice.field(), crs));
  }

  private PolygonLayer with(PolygonChoice changed) {
    return new PolygonLayer(meaning, changed, frame);
  }

  Reference open(Storage storage) {
    return frame == null
        ? StoredReference.open(storage, meaning, choice, meaning.name())
        : new FrameReference(
            meaning,
            frame,
            requireNonNull(choice.field()),
            Crs.parse(requireNonNull(choice.crs())));
  }
}
