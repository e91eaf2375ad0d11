package org.landloom.scene;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.landloom.run.BadInputException;

/**
 * The user's say in how products are read.
 *
 * @param bands the bands to take, which also name a stack's channels in order. If empty, all
 *     spectral bands are taken. SCL is always taken where a product has it.
 * @param scaling for spectral GeoTIFF bands that carry none of their own
 * @param pictureSize if above 0, SCL is left out, and each band is its smallest copy with at least
 *     this many pixels a side, or else its largest
 */
public record SceneOptions(List<Band> bands, Scaling scaling, int pictureSize)
    implements Serializable {
  /** All spectral bands, at their native resolution. */
  public static final SceneOptions DEFAULT = new SceneOptions(List.of(), new Scaling(0.0001, 0));

  /** Takes each band at its native resolution. */
  public SceneOptions(List<Band> bands, Scaling scaling) {
    this(bands, scaling, 0);
  }

  /** Returns which of a product's bands to take, or throws if one that was asked for is absent. */
  List<Band> choose(Set<Band> present, String product) {
    List<Band> absent = bands.stream().filter(band -> !present.contains(band)).toList();
    if (!absent.isEmpty()) {
      throw new BadInputException(
          "%s has no band %s. Choose with --bands from %s."
              .formatted(product, names(absent), names(new TreeSet<>(present))));
    }
    List<Band> chosen =
        present.stream()
            .filter(
                band ->
                    (band == Band.SCL && pictureSize == 0)
                        || (bands.isEmpty() ? band.isSpectral() : bands.contains(band)))
            .sorted()
            .toList();
    if (chosen.isEmpty()) {
      throw new BadInputException(product + " has no spectral band. Name its bands with --bands.");
    }
    return chosen;
  }

  static String names(Collection<Band> bands) {
    return bands.stream().map(Band::name).collect(Collectors.joining(","));
  }
}
