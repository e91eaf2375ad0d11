package org.landloom.dataset.export;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.landloom.label.legend.LabelColumn;
import org.landloom.label.legend.LabelLayer;
import org.landloom.scene.sensor.QualityFlags;

/**
 * What the files beside the shards say of one exported patch.
 *
 * @param name what the export calls it
 * @param labels its classes, in the export's nomenclature
 * @param offset where it starts in its shard, for formats that need to find it again
 */
record Listing(
    String name,
    String v1Name,
    @Nullable String split,
    List<String> labels,
    @Nullable String country,
    boolean snow,
    boolean cloud,
    long offset)
    implements Serializable {

  static Listing of(
      Sample sample, String name, List<String> labels, ExportContext context, long offset) {
    SelectedPatch patch = sample.patch();
    double limit = context.settings().flagAbove();
    return new Listing(
        name,
        context.v1Name(patch),
        patch.split(),
        labels,
        patch.names(LabelLayer.NUTS, LabelColumn.Content.COUNTRIES).stream()
            .findFirst()
            .orElse(null),
        sample.percentOf(QualityFlags.Condition.SNOW) > limit,
        sample.percentOf(QualityFlags.Condition.CLOUD, QualityFlags.Condition.SHADOW) > limit,
        offset);
  }

  /** Returns the listings of some shards, by name. */
  static List<Listing> sorted(Map<String, List<Listing>> shards) {
    return shards.values().stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparing(Listing::name))
        .toList();
  }
}
