package org.landloom.dataset.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.label.legend.LabelColumn;
import org.landloom.label.legend.LabelLayer;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * What the files beside the shards say of one exported patch.
 *
 * @param name what the export calls it
 * @param labels its classes, in the export's nomenclature
 * @param columns those of the user's layers, for formats with tables that hold them
 * @param offset where it starts in its shard, for formats that need to find it again
 */
record Listing(
    String name,
    String patchId,
    String v1Name,
    @Nullable String split,
    List<String> labels,
    @Nullable String country,
    boolean snow,
    boolean cloud,
    ObjectNode columns,
    long offset)
    implements Serializable {

  static Listing of(
      Sample sample, String name, List<String> labels, ExportContext context, long offset) {
    SelectedPatch patch = sample.patch();
    double limit = context.settings().flagAbove();
    return new Listing(
        name,
        patch.patchId(),
        context.v1Name(patch),
        patch.split(),
        labels,
        patch.names(LabelLayer.NUTS, LabelColumn.Content.COUNTRIES).stream()
            .findFirst()
            .orElse(null),
        sample.percentOf(QualityFlags.Condition.SNOW) > limit,
        sample.percentOf(QualityFlags.Condition.CLOUD, QualityFlags.Condition.SHADOW) > limit,
        patch.only(
            context.settings().format().hasTwoTables() ? context.ownColumns() : new StructType()),
        offset);
  }

  boolean flagged() {
    return snow || cloud;
  }

  /** Writes a file with the names of one split's patches, each followed by an {@code ending}. */
  static void writeNames(
      Storage storage,
      Path path,
      Iterable<SortedMap<String, List<Listing>>> products,
      String split,
      String ending) {
    try (PendingFile file = storage.create(path)) {
      for (SortedMap<String, List<Listing>> product : products) {
        sorted(product).stream()
            .filter(listing -> split.equals(listing.split))
            .forEach(listing -> file.write((listing.name + ending).getBytes(UTF_8)));
      }
      file.commit();
    }
  }

  /** Returns the listings of some shards, by name. */
  static List<Listing> sorted(Map<String, List<Listing>> shards) {
    return shards.values().stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparing(Listing::name))
        .toList();
  }
}
