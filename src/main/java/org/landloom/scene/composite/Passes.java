package org.landloom.scene.composite;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Sensor;

/** Which scenes of a run belong together, and which repeat another. */
public final class Passes {
  /** A satellite crosses the sunlit side in about this time, and is back an hour later. */
  private static final Duration PASS = Duration.ofMinutes(45);

  private Passes() {}

  /** Returns the day in UTC on which each scene's pass began, so that midnight splits none. */
  public static IdentityHashMap<Scene, LocalDate> days(List<Scene> scenes) {
    IdentityHashMap<Scene, LocalDate> days = new IdentityHashMap<>();
    Map<Sensor, Scene> firstOfPass = new HashMap<>();
    for (Scene scene : scenes.stream().sorted(Comparator.comparing(Passes::time)).toList()) {
      // A scene at midnight sharp has only a date.
      Scene first =
          time(scene).getEpochSecond() % Duration.ofDays(1).toSeconds() == 0
              ? scene
              : firstOfPass.merge(
                  scene.sensor(),
                  scene,
                  (earlier, own) -> time(earlier).plus(PASS).isAfter(time(own)) ? earlier : own);
      days.put(scene, first.date().orElseThrow());
    }
    return days;
  }

  private static Instant time(Scene scene) {
    return requireNonNull(scene.acquisition().sensingTime());
  }

  /**
   * Leaves out, with a note, each L1C scene whose L2A product is there too, and warns if levels are
   * still mixed.
   */
  public static List<Scene> withoutUncorrected(List<Scene> scenes, Journal journal) {
    Function<Scene, String> acquisition = scene -> scene.acquisition().tile() + " " + time(scene);
    Predicate<Scene> uncorrected = scene -> "L1C".equals(scene.acquisition().level());
    Set<String> corrected =
        scenes.stream()
            .filter(scene -> scene.acquisition().level() != null && !uncorrected.test(scene))
            .map(acquisition)
            .collect(Collectors.toSet());
    List<Scene> kept =
        scenes.stream()
            .filter(uncorrected.and(scene -> corrected.contains(acquisition.apply(scene))).negate())
            .toList();
    if (kept.size() < scenes.size()) {
      journal.note(
          "passed over "
              + Text.count(scenes.size() - kept.size(), "L1C product")
              + ", in favour of the corrected one of the same acquisition");
    }
    kept.stream()
        .filter(uncorrected)
        .findFirst()
        .filter(unused -> !corrected.isEmpty())
        .ifPresent(
            scene ->
                journal.warn(
                    scene.shown()
                        + " is L1C, with the atmosphere in its values, and others are corrected."
                        + " Their differences will look like change"));
    return kept;
  }
}
