package org.landloom.scene.composite;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.landloom.scene.Band;
import org.landloom.scene.BandSource;
import org.landloom.scene.Scene;

/** The scenes of one period, earliest first, which are combined to one image. */
public record Composite(LocalDate date, List<Scene> scenes) implements Serializable {
  /** Returns the images that its bands are in. */
  public Set<BandSource> sources() {
    return scenes.stream()
        .flatMap(scene -> scene.bands().stream())
        .map(Band::source)
        .collect(Collectors.toSet());
  }
}
