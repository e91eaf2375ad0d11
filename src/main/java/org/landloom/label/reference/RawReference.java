package org.landloom.label.reference;

import java.io.Serializable;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.format.polygons.Feature;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.grid.Crs;
import org.landloom.label.legend.LabelLayer;
import org.landloom.storage.Storage;

/**
 * A polygon file as it was downloaded. A polygon's id is its {@code OBJECTID} if the layer has that
 * field, and else its feature number. Without a class field, all polygons have the layer's name as
 * their class, and each zone has its number.
 */
record RawReference(Storage storage, LabelLayer layer, PolygonFile file)
    implements StoredReference {
  static RawReference open(
      Storage storage, LabelLayer layer, PolygonChoice choice, String section) {
    PolygonFile file = PolygonFile.open(storage, choice, layer.fieldRule(section));
    // A user who names the field vouches for the raster.
    if (layer.equals(LabelLayer.CORINE) && file.isRaster() && choice.field() == null) {
      CorineRaster.check(storage, file);
    }
    return new RawReference(storage, layer, file);
  }

  @Override
  public StoredReference withInstances() {
    return layer.isOwn() && !file.isRaster()
        ? new RawReference(storage, layer.withInstances(), file)
        : this;
  }

  @Override
  public Crs crs() {
    return file.crs();
  }

  @Override
  public String shown() {
    return Storage.display(file.path());
  }

  @Override
  public Optional<String> assumption() {
    return Optional.of(
            shown() + " is read as CORINE's raster, with 1 to 44 for the codes 111 to 523")
        .filter(note -> layer.equals(LabelLayer.CORINE) && file.isRaster());
  }

  @Override
  public boolean isRepaired() {
    return false;
  }

  @Override
  public Edition edition() {
    return Edition.of(
        storage, layer.name(), file.path(), files(), file.layer(), file.field(), file.crs());
  }

  @Override
  public List<Path> files() {
    return file.source().files(storage);
  }

  private interface Naming extends Serializable {
    @Nullable String of(Feature feature);
  }

  private Naming naming() {
    String name = file.source().layer();
    if (file.field() != null) {
      return feature -> feature.values().get(0);
    }
    return layer.equals(LabelLayer.ZONES)
        ? feature -> Long.toString(feature.number())
        : feature -> name;
  }

  @Override
  public NavigableSet<String> values(int most) {
    NavigableSet<String> values = new TreeSet<>();
    Naming naming = naming();
    if (file.field() != null) {
      file.source()
          .distinct(storage, List.of(file.field()), most)
          .forEach(own -> Stream.ofNullable(own.get(0)).forEach(values::add));
    } else if (layer.equals(LabelLayer.ZONES)) {
      file.source().forEach(storage, List.of(), feature -> values.add(naming.of(feature)));
    } else {
      values.add(file.source().layer());
    }
    return values;
  }

  @Override
  public JavaRDD<Entry> entries(JavaSparkContext spark, BoxFilter filter) {
    Optional<String> idField =
        file.source().fields().stream().filter("OBJECTID"::equalsIgnoreCase).findFirst();
    List<String> fields = Stream.concat(Stream.ofNullable(file.field()), idField.stream()).toList();
    Naming naming = naming();
    // The parts of CORINE and NUTS keep the ids that they have in their files.
    boolean apart = layer.isOwn();
    boolean merged = file.isMerged();
    boolean identified = idField.isPresent();
    return file.features(spark, storage, fields, filter)
        .map(
            feature -> {
              List<@Nullable String> values = feature.values();
              String id = identified ? values.get(values.size() - 1) : null;
              long number = merged ? feature.number() % Feature.NUMBERS_PER_PART : feature.number();
              return new Entry(
                  feature.number(),
                  (apart ? feature.number() - number : 0) + NumberUtils.toLong(id, number),
                  naming.of(feature),
                  feature.geometry());
            });
  }
}
