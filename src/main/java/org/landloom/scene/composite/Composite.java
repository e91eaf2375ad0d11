package org.landloom.scene.composite;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.landloom.scene.sensor.Layer;
import org.landloom.scene.sensor.Observation;

/** The scenes of one period, earliest first, which are combined to one image. */
public record Composite(LocalDate date, List<Observation> scenes) implements Serializable {
  /** Returns the images that its layers are in. */
  public Set<Layer.Source> sources() {
    return scenes.stream()
        .flatMap(scene -> scene.layers().values().stream())
        .map(Layer::source)
        .collect(Collectors.toSet());
  }
}
