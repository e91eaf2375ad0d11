package org.landloom.dataset.export;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.scene.ProductName;
import org.landloom.storage.FileNames;
import org.landloom.storage.Json;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * A row of the view {@code patches}, as far as exports need it. Components are named as its
 * columns.
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
record SelectedPatch(
    String patchId,
    String productId,
    @Nullable String tile,
    @Nullable String sensingTime,
    int x,
    int y,
    int epsg,
    double ulx,
    double uly,
    double lrx,
    double lry,
    @Nullable String split,
    List<Integer> sceneLabels,
    @Nullable Double cloudShare,
    @Nullable Double snowShare,
    SortedMap<String, Double> corineShares,
    List<String> corineLabels,
    List<Long> corineObjectids,
    @JsonProperty("labels_19") List<String> labels19,
    List<String> countries,
    List<String> nutsIds)
    implements Serializable {

  static SelectedPatch parse(String json) {
    return Json.parse("a row of patches", json, SelectedPatch.class);
  }

  /**
   * Returns what the ids of its product's patches start with, in a form that is safe as a file
   * name.
   */
  String prefix() {
    return FileNames.safe(ProductName.patchPrefix(productId));
  }

  /** Returns its id, in a form that is safe as a file name. */
  String name() {
    return prefix() + patchId.substring(ProductName.patchPrefix(productId).length());
  }

  Geometry outline() {
    return Outline.inWgs84(Crs.epsg(epsg), new Envelope(ulx, lrx, lry, uly), 1);
  }
}
