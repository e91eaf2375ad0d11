package org.landloom.dataset.archive;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.landloom.scene.Acquisition;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/**
 * A product's entry in the manifest.
 *
 * @param source null if its metadata could not be read
 * @param error why it failed
 * @param input null for a SAFE product, whose name changes with its content, and in the first
 *     release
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
    List<StoredFile> files,
    @Nullable InputEdition input) {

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
   * @param sensor null for Sentinel-2, which is all that format 1 knows
   */
  public record Source(
      @Nullable String tile,
      @Nullable String sensingTime,
      @Nullable String level,
      @Nullable String baseline,
      @Nullable String sourceL1c,
      int epsg,
      String footprint,
      Map<String, Scaling> bands,
      @Nullable String sensor) {

    private static final int OUTLINE_STEPS = 4;

    /** Returns the footprint as a geometry. */
    public Geometry outline() {
      try {
        return new WKTReader().read(footprint);
      } catch (ParseException e) {
        throw new BadInputException("The manifest has a damaged footprint: " + footprint, e);
      }
    }

    static Source of(Scene scene, Crs crs) {
      Acquisition made = scene.acquisition();
      Frame frame = scene.bands().get(0).frame();
      Map<String, Scaling> bands = new LinkedHashMap<>();
      scene.bands().forEach(band -> bands.put(band.name(), band.scaling()));
      return new Source(
          made.tile(),
          made.sensingTime() == null ? null : made.sensingTime().toString(),
          made.level(),
          made.baseline(),
          made.sourceL1c(),
          crs.epsg().orElseThrow(),
          Outline.inWgs84(frame.crs(), frame.grid().bounds(), OUTLINE_STEPS).toText(),
          bands,
          scene.sensor().equals(Sensor.SENTINEL_2) ? null : scene.sensor().name());
    }

    /** Returns what is known of its sensor. */
    public Sensor sensorRow() {
      return sensor == null ? Sensor.SENTINEL_2 : Sensor.named(sensor).orElse(Sensor.UNKNOWN);
    }

    /** Tells whether the first release knows its sensor and its bands. */
    boolean fitsFormat1() {
      return sensor == null && bands.keySet().stream().allMatch(Recipe::isOfFormat1);
    }
  }

  /** Returns the entry of a product that could not be used. */
  public static Product failed(String id, String path, @Nullable Scene scene, String error) {
    return new Product(
        id,
        path,
        State.FAILED,
        error,
        // A failure must not change the format.
        Optional.ofNullable(scene)
            .filter(known -> known.frame().crs().epsg().isPresent())
            .map(known -> Source.of(known, known.frame().crs()))
            .filter(Source::fitsFormat1)
            .orElse(null),
        0,
        0,
        Collections.emptySortedMap(),
        List.of(),
        null);
  }

  /** Tells whether its patches are in the archive. */
  @JsonIgnore
  public boolean isDone() {
    return state == State.DONE;
  }

  /** Returns its file of the table {@code patches}, within the archive, if it has any patch. */
  public Optional<String> patchTable() {
    return Optional.of(ArchiveLayout.patches(productId)).filter(unused -> patchesKept > 0);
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
