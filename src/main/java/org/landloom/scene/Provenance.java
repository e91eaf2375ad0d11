package org.landloom.scene;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.scene.sensor.Scaling;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/**
 * The file that landloom puts into each product folder that it writes. It says what band files
 * cannot, and overrides what they do say.
 *
 * @param source the mirror, or the L1C product that it was corrected from
 * @param method Sen2Cor or DOS1, if landloom ran a correction
 * @param scalings of the bands' stored values; empty for a SAFE product, which has its own
 * @param note how the values were decided or made
 */
public record Provenance(
    ProductSummary product,
    String source,
    @Nullable String method,
    Map<String, Scaling> scalings,
    String note) {
  /** The file's name. */
  public static final String FILE = "landloom-product.json";

  /** Reads the file of a product folder, if it has one. */
  public static Optional<Provenance> read(Storage storage, Path folder) {
    Path file = new Path(folder, FILE);
    return storage
        .status(file)
        .map(
            found -> {
              Provenance read =
                  Json.parse(Storage.display(file), storage.readText(file), Provenance.class);
              if (read.product == null || read.product.name() == null || read.scalings == null) {
                throw new BadInputException(
                    Storage.display(file) + " is damaged. Fetch or correct the product again.");
              }
              return read;
            });
  }

  /** Writes the file into a product folder. */
  public void write(Storage storage, Path folder) {
    storage.writeText(new Path(folder, FILE), Json.document(this));
  }

  /** Returns a scene of the folder as this describes it. */
  public Scene applyTo(Scene scene) {
    List<Band> bands =
        scene.bands().stream()
            .map(
                band ->
                    band.scaled(
                        scalings.getOrDefault(band.name(), band.scaling()), Band.Origin.PRODUCT))
            .map(band -> Double.isNaN(band.noData()) ? band.validIn(band.valid().without(0)) : band)
            .toList();
    Acquisition acquisition =
        new Acquisition(
            product.tile(),
            product.sensingTime(),
            product.level(),
            product.baseline(),
            method == null ? null : source);
    return new Scene(product.name(), scene.path(), scene.sensor(), acquisition, bands, 0);
  }
}
