package org.landloom.phenology.analysis;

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
import org.landloom.phenology.fit.Clock;
import org.landloom.phenology.fit.Parameter;
import org.landloom.raster.CogLayout;
import org.landloom.raster.Window;
import org.landloom.run.TaskResults;
import org.landloom.storage.Storage;

/** The earliest sighting of a species in a pixel and year, and a run's day for it. */
record Pair(Sighting seen, double estimate) {
  private record Place(Window pixel, String species, int year) {}

  /** Part of one tile in one year, with the pixels wanted from it. */
  private record Lookup(int year, Window tile, List<Window> pixels) implements Serializable {}

  private record Value(Window pixel, int year, double day) implements Serializable {}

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
          .collect(Collectors.groupingBy(CogLayout.Tile::at))
          .forEach(
              (tile, pixels) ->
                  lookups.add(
                      new Lookup(
                          year, pixels.stream().reduce(Window::union).orElseThrow(), pixels)));
    }
    Map<Window, List<Value>> values = new HashMap<>();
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
                          pixel,
                          lookup.year,
                          days[
                              (pixel.row() - tile.row()) * tile.width()
                                  + pixel.column()
                                  - tile.column()]))
              .toList();
        },
        found ->
            found.forEach(
                value ->
                    values.computeIfAbsent(value.pixel, unused -> new ArrayList<>()).add(value)));
    return earliest.entrySet().stream()
        .map(
            entry ->
                of(
                    entry.getValue(),
                    entry.getKey().year,
                    values.getOrDefault(entry.getKey().pixel, List.of())))
        .toList();
  }

  private static Pair of(Sighting seen, int year, List<Value> seasons) {
    return new Pair(
        seen,
        seasons.stream()
            .filter(season -> season.year == year)
            .mapToDouble(
                season -> season.day + Clock.DAYS.zeroOf(year) - Clock.DAYS.zeroOf(seen.year()))
            .findFirst()
            .orElse(Double.NaN));
  }

  double error() {
    return estimate - seen.day();
  }
}
