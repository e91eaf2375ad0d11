package org.landloom.format.image;

import java.util.List;
import java.util.Optional;
import org.landloom.grid.Crs;

/**
 * A datum that an ENVI header's map info can name, with EPSG's codes for it.
 *
 * @param names a pattern, in lower case and without spaces
 */
record EnviDatum(String names, int geographic, List<Zones> utm) {
  /** A run of UTM zones, whose codes are {@code base} + zone. */
  record Zones(String hemisphere, int first, int last, int base) {}

  private static final List<EnviDatum> KNOWN =
      List.of(
          of("wgs-84", 4326, north(1, 60, 32_600), south(1, 60, 32_700)),
          of("wgs-72", 4322, north(1, 60, 32_200), south(1, 60, 32_300)),
          of("northamerica1983", 4269, north(1, 23, 26_900), north(59, 60, 3313)),
          of("northamerica1927|nad-?27", 4267, north(1, 22, 26_700), north(59, 60, 3311)),
          of("european1950", 4230, north(28, 38, 23_000)),
          of("geocentricdatumofaustralia1994", 4283, south(48, 58, 28_300)),
          of("australiangeodetic1984", 4203, south(49, 56, 20_300)),
          of("sad-69/brazil", 4618, north(18, 22, 29_150), south(17, 25, 29_170)),
          of("ordnancesurveyofgreatbritain'36", 4277),
          of("nouvelletriangulationfrancaiseign", 4275));

  private static EnviDatum of(String names, int geographic, Zones... utm) {
    return new EnviDatum(names, geographic, List.of(utm));
  }

  private static Zones north(int first, int last, int base) {
    return new Zones("north", first, last, base);
  }

  private static Zones south(int first, int last, int base) {
    return new Zones("south", first, last, base);
  }

  /** Returns the datum that one of a map info's items names, if it is known. */
  static Optional<EnviDatum> among(List<String> items) {
    return KNOWN.stream()
        .filter(datum -> items.stream().anyMatch(item -> item.matches(datum.names)))
        .findFirst();
  }

  /** Returns a UTM zone on it, if EPSG has a code for that. */
  Optional<Crs> zone(int zone, String hemisphere) {
    return utm.stream()
        .filter(run -> run.hemisphere.equals(hemisphere) && zone >= run.first && zone <= run.last)
        .map(run -> Crs.epsg(run.base + zone))
        .findFirst();
  }
}
