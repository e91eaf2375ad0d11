package org.landloom.dataset.archive;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Text;
import org.landloom.scene.Band;
import org.landloom.storage.Json;
import org.locationtech.jts.geom.Geometry;

/**
 * The settings that decide an archive's content. All of its products are made with the same.
 * Components are named after the keys of the settings.
 *
 * @param bands as asked for, sorted; empty for each product's spectral bands
 */
public record Recipe(
    int size,
    int stride,
    List<Band> bands,
    boolean dropNoData,
    double maxCloud,
    double maxSnow,
    double minLandCover,
    double minShare,
    double scale,
    double offset,
    SplitRule split)
    implements Serializable {

  /** Returns this with another rule for the splits. */
  public Recipe withSplit(SplitRule rule) {
    return new Recipe(
        size,
        stride,
        bands,
        dropNoData,
        maxCloud,
        maxSnow,
        minLandCover,
        minShare,
        scale,
        offset,
        rule);
  }

  /** Returns the split of the patch with this outline, column and row; null on a border. */
  @Nullable String splitOf(Geometry outline, int x, int y) {
    return split.of(outline, (double) x * stride + size / 2.0, (double) y * stride + size / 2.0);
  }

  /** Returns the values by the keys of their settings. */
  public Map<String, String> asSettings() {
    Map<String, String> settings = flatten("patches", this);
    settings.put("labels.min-share", requireNonNull(settings.remove("patches.min-share")));
    settings.remove("patches.split");
    settings.putAll(flatten("split", split));
    return settings;
  }

  /** Returns the components of a record whose names are those of a section's settings. */
  public static Map<String, String> flatten(String section, Record values) {
    Map<String, String> settings = new LinkedHashMap<>();
    Json.MAPPER
        .valueToTree(values)
        .fields()
        .forEachRemaining(
            field ->
                settings.put(
                    section + "." + field.getKey().replace('_', '-'), shown(field.getValue())));
    return settings;
  }

  private static String shown(JsonNode value) {
    return value.isNumber()
        ? Text.number(value.asDouble())
        : value.isValueNode() ? value.asText() : value.toString().replace("\"", "");
  }

  /** Says for each setting that differs what the archive has and what {@code wanted} has. */
  List<String> differences(Recipe wanted) {
    Map<String, String> theirs = wanted.asSettings();
    return asSettings().entrySet().stream()
        .filter(setting -> !setting.getValue().equals(theirs.get(setting.getKey())))
        .map(
            setting ->
                "%s is %s there and %s here"
                    .formatted(setting.getKey(), setting.getValue(), theirs.get(setting.getKey())))
        .toList();
  }
}
