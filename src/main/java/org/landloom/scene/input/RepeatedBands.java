package org.landloom.scene.input;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.landloom.run.Dates;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;

/**
 * Sorts the channels of a stack whose descriptions repeat the same bands for several dates. Earth
 * Engine numbers the repeats, as in B4, B4_1 and 0_B4, or puts each image's name in front.
 */
final class RepeatedBands {
  private static final Pattern SEPARATOR = Pattern.compile("[^\\p{L}\\d]");

  /** A band, and the rest of its description. */
  private record Labelled(SensorBand band, String label) {}

  /** The channels with one label; {@code repeat} tells those apart that have the very same name. */
  private record Key(String label, int repeat) {}

  private RepeatedBands() {}

  /**
   * Returns the steps in order; none unless there are several, each with the same several bands.
   */
  static List<ChannelNames.Step> of(List<String> descriptions, Sensor sensor) {
    Map<Labelled, Integer> seen = new HashMap<>();
    Map<Key, SortedMap<Integer, SensorBand>> steps = new LinkedHashMap<>();
    for (int channel = 0; channel < descriptions.size(); channel++) {
      Labelled found = split(descriptions.get(channel), sensor).orElse(null);
      if (found != null) {
        steps
            .computeIfAbsent(
                new Key(found.label, seen.merge(found, 1, Integer::sum)), unused -> new TreeMap<>())
            .put(channel, found.band);
      }
    }
    Set<Set<SensorBand>> kinds =
        steps.values().stream().map(step -> Set.copyOf(step.values())).collect(Collectors.toSet());
    return steps.size() < 2 || kinds.size() > 1 || kinds.iterator().next().size() < 2
        ? List.of()
        : steps.entrySet().stream()
            .map(
                step ->
                    new ChannelNames.Step(
                        step.getValue(), Dates.within(step.getKey().label).orElse(null)))
            .toList();
  }

  private static Optional<Labelled> split(String text, Sensor sensor) {
    Stream<Labelled> parts =
        SEPARATOR
            .matcher(text)
            .results()
            .flatMap(
                at -> {
                  String front = text.substring(0, at.start());
                  String back = text.substring(at.end());
                  return Stream.concat(
                      labelled(back, front, sensor), labelled(front, back, sensor));
                });
    return BandNames.whole(text, sensor)
        .map(band -> new Labelled(band, ""))
        .or(() -> parts.min(Comparator.comparingInt(part -> part.label.length())))
        .filter(
            found ->
                found.band.kind() != SensorBand.Kind.UNUSED
                    && found.band.kind() != SensorBand.Kind.PICTURE);
  }

  private static Stream<Labelled> labelled(String name, String label, Sensor sensor) {
    return label.matches("\\d{1,4}") || Dates.within(label).isPresent()
        ? BandNames.whole(name, sensor).map(band -> new Labelled(band, label)).stream()
        : Stream.empty();
  }
}
