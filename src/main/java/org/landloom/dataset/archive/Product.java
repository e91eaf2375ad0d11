package org.landloom.dataset.archive;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.landloom.scene.Acquisition;
import org.landloom.scene.Band;
import org.landloom.scene.Scaling;
import org.landloom.scene.Scene;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/**
 * A product's entry in the manifest.
 *
 * @param source null if its metadata could not be read
 * @param error why it failed
 */
public record Product(
    String productId,
    String path,
    State state,
    @Nullable String error,
    @Nullable Source source,
    long patchesKept,
    long patchesWithoutSplit,
    SortedMap<DropReason, Long> patchesDropped,
    List<StoredFile> files) {

  /** Whether a product's patches are in the archive. */
  public enum State {
    @JsonProperty("done")
    DONE,
    @JsonProperty("failed")
    FAILED
  }

  /**
   * What a product's metadata says.
   *
   * @param sensingTime in ISO 8601
   * @param footprint of its grid, as WKT in WGS 84
   */
  public record Source(
      @Nullable String tile,
      @Nullable String sensingTime,
      @Nullable String level,
      @Nullable String baseline,
      @Nullable String sourceL1c,
      int epsg,
      String footprint,
      SortedMap<Band, Scaling> bands) {

    private static final int OUTLINE_STEPS = 4;

    /** Returns the footprint as a geometry. */
    public Geometry outline() {
      try {
        return new WKTReader().read(footprint);
      } catch (ParseException e) {
        throw new BadInputException("The manifest has a damaged footprint: " + footprint, e);
      }
    }

    static Source of(Scene scene) {
      Acquisition made = scene.acquisition();
      SortedMap<Band, Scaling> bands = new TreeMap<>();
      scene.bands().forEach(band -> bands.put(band.band(), band.scaling()));
      return new Source(
          made.tile(),
          made.sensingTime() == null ? null : made.sensingTime().toString(),
          made.level(),
          made.baseline(),
          made.sourceL1c(),
          scene.epsg(),
          Outline.inWgs84(scene.crs(), scene.bounds(), OUTLINE_STEPS).toText(),
          bands);
    }
  }

  /** Returns the entry of a product that could not be used. */
  public static Product failed(String id, Path path, @Nullable Scene scene, String error) {
    return new Product(
        id,
        Storage.display(path),
        State.FAILED,
        error,
        scene == null ? null : Source.of(scene),
        0,
        0,
        Collections.emptySortedMap(),
        List.of());
  }

  /** Tells whether its patches are in the archive. */
  @JsonIgnore
  public boolean isDone() {
    return state == State.DONE;
  }

  /** Returns how many patches of some products were dropped, by reason. */
  public static SortedMap<DropReason, Long> dropped(List<Product> products) {
    SortedMap<DropReason, Long> sums = new TreeMap<>();
    products.forEach(
        product ->
            product.patchesDropped.forEach(
                (reason, count) -> sums.merge(reason, count, Long::sum)));
    return sums;
  }
}
