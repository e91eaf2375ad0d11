package org.landloom.dataset.patch;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.landloom.dataset.archive.Patch;
import org.landloom.run.Text;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneBand;

/** Notices when the scale or offset that was assumed for a GeoTIFF is probably wrong. */
final class ScalingDoubt {
  private ScalingDoubt() {}

  static Optional<String> of(Scene scene, List<Patch> patches) {
    Optional<SceneBand> spectral =
        scene.bands().stream().filter(band -> band.band().isSpectral()).findFirst();
    if (spectral.isEmpty() || !spectral.get().file().fileName().matches("(?i).*\\.tiff?")) {
      return Optional.empty();
    }
    SceneBand band = spectral.get();
    double brightest =
        patches.stream()
            .mapToDouble(patch -> requireNonNull(patch.statistics().get(band.band())).max())
            .max()
            .orElse(0);
    String baseline = Objects.toString(scene.acquisition().baseline(), "");
    if (brightest > 0 && brightest * band.scaling().scale() < 0.001) {
      return Optional.of(
          "%s: the values reach only %s. If they are reflectance already, set patches.scale=1."
              .formatted(scene.id(), Text.number(Math.rint(brightest * 100) / 100)));
    } else if (baseline.matches("0[4-9].*") && band.scaling().offset() == 0) {
      return Optional.of(
          scene.id()
              + ": unless the offset of baseline "
              + baseline
              + " was removed, set patches.offset=-0.1.");
    }
    return Optional.empty();
  }
}
