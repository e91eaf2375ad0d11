package org.landloom.analysis.phenology.summary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.format.tiff.CogLayout;
import org.landloom.grid.Window;
import org.landloom.run.TaskResults;
import org.landloom.storage.Storage;

/** The earliest sighting of a species in a pixel and year, and a run's day for it. */
record Pair(Sighting seen, double estimate) {
  private record Place(Window pixel, String species, int year) {}

  /** Part of one tile in one year, with the pixels wanted from it. */
  private record Lookup(int year, Window tile, List<Window> pixels) implements Serializable {}

  private record PixelYear(Window pixel, int year) implements Serializable {}

  private record Value(PixelYear at, double day) implements Serializable {}

  /** Pairs sightings with the season of their year in a run. The day is NaN if there is none. */
  static List<Pair> all(
      SparkSession spark,
      Storage storage,
      FinishedRun run,
      Parameter parameter,
      List<Sighting> sightings) {
    Map<Place, Sighting> earliest = new LinkedHashMap<>();
    for (Sighting seen : sightings) {
      run.frame()
          .pixelAt(seen.longitude(), seen.latitude())
          .ifPresent(
              pixel ->
                  earliest.merge(
                      new Place(pixel, seen.species(), run.yearOf(seen.year(), seen.day())),
                      seen,
                      BinaryOperator.minBy(
                          Comparator.comparingInt(Sighting::year)
                              .thenComparingDouble(Sighting::day))));
    }
    List<Lookup> lookups = new ArrayList<>();
    for (int year : run.years()) {
      earliest.keySet().stream()
          .filter(place -> place.year == year)
          .map(Place::pixel)
          .distinct()
          .collect(Collectors.groupingBy(CogLayout.TileKey::at))
          .forEach(
              (tile, pixels) ->
                  lookups.add(
                      new Lookup(
                          year, pixels.stream().reduce(Window::union).orElseThrow(), pixels)));
    }
    Map<PixelYear, Double> values = new HashMap<>();
    TaskResults.<Lookup, List<Value>>map(
        spark,
        lookups,
        8,
        lookup -> {
          Window tile = lookup.tile;
          float[] days = run.read(storage, lookup.year, tile, List.of(parameter))[0];
          return lookup.pixels.stream()
              .map(
                  pixel ->
                      new Value(
                          new PixelYear(pixel, lookup.year),
                          days[
                              (pixel.row() - tile.row()) * tile.width()
                                  + pixel.column()
                                  - tile.column()]))
              .toList();
        },
        found -> found.forEach(value -> values.put(value.at, value.day)));
    List<Pair> pairs = new ArrayList<>();
    earliest.forEach(
        (place, seen) -> {
          double day = values.getOrDefault(new PixelYear(place.pixel, place.year), Double.NaN);
          pairs.add(
              new Pair(seen, day + Clock.DAYS.zeroOf(place.year) - Clock.DAYS.zeroOf(seen.year())));
        });
    return pairs;
  }

  double error() {
    return estimate - seen.day();
  }
}
