package org.landloom.scene.sensor;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import org.landloom.storage.Storage;

/**
 * One scene of any sensor, or as much of it as one file holds.
 *
 * @param id shared by the files of one scene
 * @param file one of its files, for messages
 * @param layers by common name, with {@link #QUALITY} for the flags and {@link #UNNAMED} for a band
 *     without a name
 * @param ofStack true for one of several dates in one file
 */
public record Observation(
    String id,
    Path file,
    String sensor,
    @Nullable LocalDate date,
    SortedMap<String, Layer> layers,
    boolean ofStack)
    implements Serializable {
  /** The name of the layer with the sensor's flags. */
  public static final String QUALITY = "quality";

  /** The name of the layer with the day of the year on which each pixel was taken. */
  public static final String DAY = "doy";

  /** The name of a file's only band, if nothing tells what it is. */
  public static final String UNNAMED = "value";

  /** Returns the date, which every observation has once it has been found. */
  public LocalDate day() {
    return requireNonNull(date);
  }

  /** Returns a layer, or throws {@link BadInputException}. */
  public Layer layer(String name) {
    Layer layer = layers.get(name);
    if (layer == null) {
      throw new BadInputException(
          "%s has no %s band, only: %s. %s"
              .formatted(
                  shown(),
                  name,
                  String.join(", ", layers.keySet()),
                  sensor.equals(GeoTiffLayers.PLAIN)
                      ? "Give that band's file too, or name a stack's bands in order, as in --bands"
                          + " blue,green,red,nir."
                      : "Add its file if " + sensor + " has that band."));
    }
    return layer;
  }

  /** Returns what to call it in messages. */
  public String shown() {
    return Storage.display(file);
  }

  Observation on(LocalDate day) {
    return new Observation(id, file, sensor, day, layers, ofStack);
  }

  /** Adds the layers of another file. Of two copies of a layer, the finer counts. */
  Observation plus(Observation other) {
    SortedMap<String, Layer> all = new TreeMap<>(layers);
    other.layers.forEach(
        (name, layer) ->
            all.merge(
                name,
                layer,
                (own, added) ->
                    added.source().frame().grid().columns() > own.source().frame().grid().columns()
                        ? added
                        : own));
    return new Observation(id, file, sensor, date == null ? other.date : date, all, ofStack);
  }
}
