package org.landloom.label;

import static java.util.Objects.requireNonNull;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.grid.Crs;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.FrameReference;
import org.landloom.label.reference.OwnLayer;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.Journal;
import org.landloom.storage.Storage;

/**
 * Polygons with a class each, or a raster of classes, to label footprints with. Immutable.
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
  private final String legend;

  private PolygonLayer(LabelLayer meaning, PolygonChoice choice, @Nullable Dataset<Row> frame) {
    this(meaning, choice, frame, OwnLayer.NONE);
  }

  private PolygonLayer(
      LabelLayer meaning, PolygonChoice choice, @Nullable Dataset<Row> frame, String legend) {
    this.legend = legend;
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
   * Any polygon file, class raster or folder of tiles, whose labels are its codes. It adds the
   * columns {@code name_shares}, {@code name_labels} and {@code name_ids}.
   */
  public static PolygonLayer file(String name, String path) {
    return new PolygonLayer(
        LabelLayer.of(name, null), new PolygonChoice(path, null, null, null), null);
  }

  /**
   * The same as a {@link #file}, with the legend that the file has or gives evidence of, as {@code
   * --labels} takes it.
   */
  public static PolygonLayer labels(String name, String path) {
    return file(name, path).legend(OwnLayer.AUTO);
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

  /** Names the field, or the band of a raster, that holds the classes. */
  public PolygonLayer field(String field) {
    return with(new PolygonChoice(choice.path(), choice.layer(), field, choice.crs()));
  }

  /** Gives the CRS, as an EPSG code or WKT, where the file has none or a wrong one. */
  public PolygonLayer crs(String crs) {
    return with(new PolygonChoice(choice.path(), choice.layer(), choice.field(), crs));
  }

  /**
   * Names the classes, and may merge or drop some: a built-in legend such as {@code worldcover},
   * the path of a CSV file, or {@code none}.
   *
   * @throws IllegalStateException for CORINE and NUTS, which have their own
   */
  public PolygonLayer legend(String legend) {
    if (!meaning.isOwn()) {
      throw new IllegalStateException(meaning.name() + " has its own legend");
    }
    return new PolygonLayer(meaning, choice, frame, legend);
  }

  private PolygonLayer with(PolygonChoice changed) {
    return new PolygonLayer(meaning, changed, frame, legend);
  }

  Reference open(Storage storage, Journal journal) {
    OwnLayer own = new OwnLayer(meaning.name(), choice, legend, meaning.name());
    if (frame != null) {
      return new FrameReference(
          LabelLayer.of(meaning.name(), own.givenLegend(storage, journal)),
          frame,
          requireNonNull(choice.field()),
          Crs.parse(requireNonNull(choice.crs())));
    }
    return meaning.isOwn()
        ? own.open(storage, false, journal)
        : StoredReference.open(storage, meaning, choice, meaning.name());
  }
}
