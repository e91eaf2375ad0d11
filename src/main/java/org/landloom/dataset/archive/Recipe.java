package org.landloom.dataset.archive;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.run.Text;
import org.landloom.scene.input.ValueOverride;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.storage.Json;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * The settings that decide an archive's content. All of its products are made with the same.
 * Components are named after the keys of the settings.
 *
 * @param bands as asked for, sorted; empty for each product's spectral bands
 * @param override null if nothing is replaced
 * @param placement null if nothing is said of it
 * @param screening null if it asks nothing
 */
public record Recipe(
    int size,
    int stride,
    List<String> bands,
    boolean dropNoData,
    double maxCloud,
    double maxSnow,
    double minLandCover,
    double minShare,
    double scale,
    double offset,
    SplitRule split,
    @Nullable ValueOverride override,
    @Nullable Placement placement,
    @Nullable Screening screening)
    implements Serializable {
  /**
   * What the first release did where it was told nothing. A setting that a manifest lacks has its
   * value here, so a new one is added here as whatever leaves an archive as it was.
   */
  private static final Recipe FIRST_RELEASE =
      new Recipe(
          1200,
          1200,
          List.of(),
          true,
          100,
          100,
          0,
          0,
          0.0001,
          0,
          new SplitRule("blocks", 20_000, 15, 15, 0),
          null,
          null,
          null);

  /** Returns the settings of a manifest, with those that it lacks filled in. */
  static ObjectNode completed(ObjectNode stored) {
    ObjectNode all = Json.MAPPER.valueToTree(FIRST_RELEASE);
    all.set("stride", stored.has("size") ? stored.get("size") : all.get("size"));
    return overlaid(all, stored);
  }

  private static ObjectNode overlaid(ObjectNode all, JsonNode stored) {
    stored
        .fields()
        .forEachRemaining(
            field -> {
              if (all.get(field.getKey()) instanceof ObjectNode section
                  && field.getValue().isObject()) {
                overlaid(section, field.getValue());
              } else if (!field.getValue().isNull()) {
                all.set(field.getKey(), field.getValue());
              }
            });
    return all;
  }

  static boolean isOfFormat1(String band) {
    return BandNames.column(band)
        .filter(known -> known.sensor().equals(Sensor.SENTINEL_2))
        .isPresent();
  }

  /** Tells whether the first release would extend an archive with these just as this one does. */
  boolean fitsFormat1() {
    return override == null
        && placement == null
        && screening == null
        && bands.stream().allMatch(Recipe::isOfFormat1);
  }

  /** Returns what is said of where patches lie. */
  public Placement placementOrOwn() {
    return requireNonNullElse(placement, Placement.OWN);
  }

  /** Returns what is asked of a patch's shadow and labels. */
  public Screening screeningOrNone() {
    return requireNonNullElse(screening, Screening.NONE);
  }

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
        rule,
        override,
        placement,
        screening);
  }

  /**
   * Returns the split of the patch with this outline, column and row; null on a border.
   *
   * @param anchors x, y pairs in the patch's CRS, as its upper left {@code corner} is. Each stands
   *     for a polygon that reaches into the patch, and must lie in the same split, so that no
   *     polygon has pixels in two.
   */
  @Nullable String splitOf(
      Geometry outline, int x, int y, Crs crs, Coordinate corner, List<Double> anchors) {
    double east = (double) x * stride;
    double south = (double) y * stride;
    String own = split.of(outline, east + size / 2.0, south + size / 2.0);
    for (int i = 0; own != null && i < anchors.size(); i += 2) {
      double[] place = crs.convert(new double[] {anchors.get(i), anchors.get(i + 1)}, Crs.WGS84);
      if (!Double.isFinite(place[0] + place[1])
          || !own.equals(
              split.of(
                  outline.getFactory().createPoint(new Coordinate(place[0], place[1])),
                  east + anchors.get(i) - corner.x,
                  south + corner.y - anchors.get(i + 1)))) {
        return null;
      }
    }
    return own;
  }

  /** Returns the values by the keys of their settings. */
  public Map<String, String> asSettings() {
    Map<String, String> settings = flatten("patches", this);
    settings.put("labels.min-share", requireNonNull(settings.remove("patches.min-share")));
    settings.remove("patches.split");
    settings.remove("patches.override");
    settings.remove("patches.placement");
    settings.remove("patches.screening");
    if (screening != null) {
      settings.putAll(flatten("patches", screening));
    }
    if (placement != null) {
      settings.putAll(flatten("patches", placement));
    }
    if (override != null) {
      settings.putAll(flatten("patches.override", override));
    }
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
    return value.isNumber() && Double.isFinite(value.asDouble())
        ? Text.number(value.asDouble())
        : value.isValueNode() ? value.asText() : value.toString().replace("\"", "");
  }

  /** Says for each setting that differs what the archive has and what {@code wanted} has. */
  List<String> differences(Recipe wanted) {
    Map<String, String> ours = asSettings();
    Map<String, String> theirs = wanted.asSettings();
    ours.putAll(flatten("patches", screeningOrNone()));
    theirs.putAll(flatten("patches", wanted.screeningOrNone()));
    return Stream.concat(ours.keySet().stream(), theirs.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(ours.get(key), theirs.get(key)))
        .map(
            key ->
                "%s is %s there and %s here"
                    .formatted(
                        key,
                        ours.getOrDefault(key, "not set"),
                        theirs.getOrDefault(key, "not set")))
        .toList();
  }
}
