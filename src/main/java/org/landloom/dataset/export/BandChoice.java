package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.Product;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.SensorBand;

/**
 * The bands of an export.
 *
 * @param names in their order. Where products call one band differently, it has its common name.
 * @param columns by product, the column of {@code pixels} for each name that it has
 */
record BandChoice(List<String> names, Map<String, Map<String, String>> columns)
    implements Serializable {

  /** Chooses among the bands of the selected products, and throws if one lacks what is asked. */
  static BandChoice of(
      Archive archive, ExportSettings settings, Set<String> products, Journal journal) {
    SortedMap<String, List<SensorBand>> stored = new TreeMap<>();
    for (Product product : archive.manifest().done()) {
      if (products.contains(product.productId())) {
        stored.put(
            product.productId(),
            requireNonNull(product.source()).bands().keySet().stream()
                .sorted(BandNames.ORDER)
                .map(band -> BandNames.column(band).orElseThrow())
                .toList());
      }
    }
    if (settings.bands() != null) {
      return shared(stored, settings.bands());
    } else if (settings.format() == ExportFormat.GEOTIFF) {
      return shared(stored, stackable(stored, journal));
    }
    Map<String, Map<String, String>> columns = new HashMap<>();
    stored.forEach(
        (product, bands) ->
            columns.put(
                product,
                bands.stream()
                    .filter(settings.format()::needs)
                    .collect(Collectors.toMap(SensorBand::name, SensorBand::name))));
    return new BandChoice(
        columns.values().stream()
            .flatMap(own -> own.keySet().stream())
            .distinct()
            .sorted(BandNames.ORDER)
            .toList(),
        columns);
  }

  /**
   * Returns the measured bands that every product has, since a place in a stack has one meaning.
   */
  private static List<String> stackable(
      SortedMap<String, List<SensorBand>> stored, Journal journal) {
    List<SensorBand> all = stored.values().stream().flatMap(List::stream).distinct().toList();
    boolean measured = all.stream().anyMatch(SensorBand::isMeasure);
    Set<String> seen = new HashSet<>();
    List<String> shared = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (SensorBand band : all) {
      if ((measured ? band.isMeasure() : band.flags() == null) && seen.add(band.commonName())) {
        boolean everywhere =
            stored.values().stream().allMatch(own -> find(own, band.commonName()).isPresent());
        (everywhere ? shared : others).add(everywhere ? band.commonName() : band.name());
      }
    }
    if (shared.isEmpty()) {
      throw new BadInputException(
          "The selected products have no band in common to stack. Choose some of them with --where,"
              + " or give --bands.");
    } else if (!others.isEmpty()) {
      journal.warn(
          "the images leave out %s, which some products lack; choose products with --where"
              .formatted(String.join(", ", others)));
    }
    return shared;
  }

  private static BandChoice shared(SortedMap<String, List<SensorBand>> stored, List<String> asked) {
    List<String> names = new ArrayList<>();
    Map<String, Map<String, String>> columns = new HashMap<>();
    for (String word : asked) {
      Map<String, SensorBand> found = new LinkedHashMap<>();
      stored.forEach(
          (product, bands) ->
              found.put(
                  product,
                  find(bands, word)
                      .orElseThrow(
                          () ->
                              new BadInputException(
                                  "%s has no band %s. Give --bands some of: %s.%s"
                                      .formatted(
                                          product,
                                          word,
                                          bands.stream()
                                              .map(SensorBand::name)
                                              .collect(Collectors.joining(", ")),
                                          stored.size() > 1
                                              ? " Or leave the product out with --where."
                                              : "")))));
      SensorBand first = found.values().iterator().next();
      String name =
          found.values().stream().allMatch(first::equals) ? first.name() : first.commonName();
      if (names.contains(name)) {
        throw new BadInputException("--bands names " + name + " twice. Give each band once.");
      }
      names.add(name);
      found.forEach(
          (product, band) ->
              columns.computeIfAbsent(product, unused -> new HashMap<>()).put(name, band.name()));
    }
    return new BandChoice(names, columns);
  }

  private static Optional<SensorBand> find(List<SensorBand> bands, String word) {
    String wanted = BandNames.asked(word).orElse(word);
    return bands.stream()
        .filter(band -> band.name().equalsIgnoreCase(word) || band.commonName().equals(word))
        .findFirst()
        .or(() -> bands.stream().filter(band -> band.answersTo(wanted)).findFirst());
  }

  /** Returns a product's column for each name of a band and then of a map, in their order. */
  Map<String, String> columnsOf(String product, List<String> maps) {
    Map<String, String> own = requireNonNull(columns.get(product));
    Map<String, String> ordered = new LinkedHashMap<>();
    names.stream().filter(own::containsKey).forEach(name -> ordered.put(name, own.get(name)));
    maps.forEach(map -> ordered.put(map, map));
    return ordered;
  }
}
