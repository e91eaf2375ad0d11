package org.landloom.scene.input;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.collections4.ListUtils;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;

/** Puts scenes together from what each of their files or variables holds. */
final class SceneParts {
  private SceneParts() {}

  /**
   * Returns a scene as one of several dates in its files.
   *
   * @param step counts from 0
   * @param dates of all steps; none if they are unknown
   */
  static Scene ofStack(Scene scene, int step, List<LocalDate> dates) {
    LocalDate date = dates.isEmpty() ? null : dates.get(step);
    boolean told = date != null && dates.indexOf(date) == step;
    return new Scene(
        scene.id() + (date == null ? "" : "_" + date) + (told ? "" : "_step" + (step + 1)),
        scene.path(),
        scene.sensor(),
        date == null ? scene.acquisition().undated() : scene.acquisition().on(date),
        scene.bands(),
        step + 1);
  }

  /** Returns the sensor that the reflectances and indices are of, else that of any other band. */
  static Sensor sensor(List<Band> bands) {
    return bands.stream()
        .map(Band::type)
        .min(
            Comparator.comparing((SensorBand band) -> !band.isMeasure())
                .thenComparing(band -> band.sensor().isKnown()))
        .orElseThrow()
        .sensor();
  }

  /** Joins the parts with the same path and step. Of two copies of a band, the finer counts. */
  static List<Scene> join(List<Scene> parts) {
    Map<String, Scene> scenes = new LinkedHashMap<>();
    parts.forEach(part -> scenes.merge(part.location(), part, SceneParts::join));
    return List.copyOf(scenes.values());
  }

  private static Scene join(Scene first, Scene second) {
    Map<String, Band> bands = new LinkedHashMap<>();
    for (Band band : ListUtils.union(first.bands(), second.bands())) {
      bands.merge(
          band.type().commonName(),
          band,
          (own, added) ->
              added.frame().grid().columns() > own.frame().grid().columns() ? added : own);
    }
    List<Band> all = List.copyOf(bands.values());
    return new Scene(
        first.id(),
        first.path(),
        sensor(all),
        first.date().isPresent() ? first.acquisition() : second.acquisition(),
        all,
        first.step());
  }
}
