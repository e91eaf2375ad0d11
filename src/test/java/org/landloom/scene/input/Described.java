package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.landloom.run.Text;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneReader;
import org.landloom.scene.sensor.Scaling;
import org.landloom.testing.TestSpark;

/** Scenes and their quantities, without Spark. */
final class Described {
  /** As {@code index} reads them. */
  static final SceneOptions MASKED =
      SceneOptions.needing(List.of(), List.of(), ValueOverride.NONE, DateList.NONE, true);

  private Described() {}

  /** Returns the options of {@code patches} with some bands. */
  static SceneOptions selecting(String... bands) {
    return SceneOptions.selecting(List.of(bands), Scaling.TEN_THOUSANDTHS, ValueOverride.NONE);
  }

  static List<Scene> scenes(Path input, SceneOptions options) {
    return new SceneFinder(TestSpark.STORAGE)
        .find(List.of(input.toString())).stream()
            .flatMap(found -> found.read(TestSpark.STORAGE, options).stream())
            .toList();
  }

  static Scene only(Path input, SceneOptions options) {
    List<Scene> scenes = scenes(input, options);
    assertThat(scenes).hasSize(1);
    return scenes.get(0);
  }

  /** Returns the first row of a band to four decimals, with - for a missing pixel. */
  static String row(Band band) {
    try (SceneReader reader =
        SceneReader.ofValues(TestSpark.STORAGE, List.of(band), List.of(band.frame()))) {
      return DoubleStream.of(reader.values(band, 0, new double[0]))
          .limit(band.frame().grid().columns())
          .mapToObj(
              value -> Double.isNaN(value) ? "-" : Text.number(Math.rint(value * 1e4) / 1e4 + 0.0))
          .collect(Collectors.joining(" "));
    }
  }
}
