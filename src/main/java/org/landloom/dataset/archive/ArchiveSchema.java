package org.landloom.dataset.archive;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.LabelColumns;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;

/**
 * The columns of an archive's tables, as they follow from its manifest. The writer, the views and
 * every export take them from here.
 *
 * @param bands the band columns of {@code pixels}, in {@link BandNames#ORDER}
 * @param layers the label layers: the built-in ones, which have their columns whether or not they
 *     were given, and then the user's own
 * @param storesShadow false for an archive that was begun before there was {@link #SHADOW}
 */
public record ArchiveSchema(List<String> bands, List<LabelLayer> layers, boolean storesShadow)
    implements Serializable {
  /** The column with the share of cloud shadow. */
  public static final String SHADOW = "shadow_share";

  /** The column with the points that keep each polygon within one split. The view hides it. */
  static final String ANCHORS = "instance_anchors";

  private static final StructType PLACE =
      StructType.fromDDL(
          "patch_id STRING, product_id STRING, tile STRING, sensing_time TIMESTAMP, x INT, y INT,"
              + " epsg INT, ulx DOUBLE, uly DOUBLE, lrx DOUBLE, lry DOUBLE");
  private static final StructType QUALITY =
      StructType.fromDDL("scene_labels ARRAY<INT>, cloud_share DOUBLE, snow_share DOUBLE");

  /** Returns the schema of an archive once it has some more scenes. */
  public static ArchiveSchema of(Manifest manifest, List<Scene> added) {
    List<Product.Source> sources = manifest.sources();
    SortedSet<String> bands = new TreeSet<>(BandNames.ORDER);
    Set<Sensor> sensors = new HashSet<>();
    sources.forEach(source -> bands.addAll(source.bands().keySet()));
    sources.forEach(source -> sensors.add(source.sensorRow()));
    added.forEach(scene -> scene.bands().forEach(band -> bands.add(band.name())));
    added.forEach(scene -> sensors.add(scene.sensor()));
    // Queries on SCL work for L1C too, where it is always null.
    if (sensors.isEmpty() || sensors.contains(Sensor.SENTINEL_2)) {
      bands.add("SCL");
    }
    return new ArchiveSchema(
        List.copyOf(bands),
        ListUtils.union(LabelLayer.BUILT_IN, manifest.ownLayers()),
        manifest.stores(SHADOW));
  }

  /** Returns the user's own layers. */
  public List<LabelLayer> own() {
    return layers.stream().filter(LabelLayer::isOwn).toList();
  }

  boolean hasInstances() {
    return layers.stream().anyMatch(LabelLayer::hasInstances);
  }

  /** Returns the columns of some layers, which are empty for those that a run was not given. */
  static LabelColumns labels(List<LabelLayer> layers, List<LabelLayer> given, double minShare) {
    List<String> names = given.stream().map(LabelLayer::name).toList();
    return new LabelColumns(
        layers.stream()
            .map(
                layer -> {
                  int position = names.indexOf(layer.name());
                  return new LabelColumns.Slot(
                      position < 0 ? layer : given.get(position), position);
                })
            .toList(),
        minShare);
  }

  private static StructType withBuiltIn(StructType columns) {
    return LabelColumns.of(LabelLayer.BUILT_IN, 0).appendTo(columns);
  }

  /** Adds what came after the first release. */
  private StructType withNewer(StructType columns) {
    return LabelColumns.of(own(), 0)
        .appendTo(storesShadow ? columns.add(SHADOW, DataTypes.DoubleType) : columns);
  }

  /** Returns the columns of {@code patches} as they are stored, with the geometry as WKB. */
  public StructType patches() {
    StructType columns =
        withNewer(
            withBuiltIn(
                    PLACE
                        .add("geometry", DataTypes.BinaryType)
                        .merge(QUALITY, true)
                        .add(
                            "band_stats",
                            "MAP<STRING, STRUCT<min: DOUBLE, max: DOUBLE, mean: DOUBLE>>"))
                .add("split", DataTypes.StringType));
    return hasInstances()
        ? columns.add(ANCHORS, DataTypes.createArrayType(DataTypes.DoubleType, false))
        : columns;
  }

  /** Returns those of them that go with each exported patch, in that order. */
  public StructType exported() {
    return withNewer(withBuiltIn(PLACE.add("split", DataTypes.StringType).merge(QUALITY, true)));
  }

  /** Returns the columns of {@code pixels} that hold class maps and instance maps. */
  public List<String> maps() {
    return layers.stream()
        .flatMap(layer -> Stream.ofNullable(layer.map()))
        .flatMap(map -> Stream.concat(Stream.of(map.column()), Stream.ofNullable(map.instances())))
        .toList();
  }

  /** Returns the columns of {@code pixels}. */
  public StructType pixels() {
    StructType schema = new StructType().add("patch_id", DataTypes.StringType, false);
    for (String column : ListUtils.union(bands, maps())) {
      schema = schema.add(column, BandImage.TYPE);
    }
    return schema;
  }
}
