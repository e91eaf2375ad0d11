package org.landloom.label.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;

class BoxIndexTest {
  private static Envelope box(Random random) {
    int x = random.nextInt(100);
    int y = random.nextInt(100);
    return new Envelope(x, x + random.nextInt(12), y, y + random.nextInt(12));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 8, 9, 64, 65, 2000})
  void findsWhatAScanFinds(int size) {
    Random random = new Random(size);
    List<Envelope> boxes = Stream.generate(() -> box(random)).limit(size).toList();
    BoxIndex index = new BoxIndex(boxes);
    for (int i = 0; i < 200; i++) {
      Envelope wanted = box(random);
      assertThat(index.near(wanted))
          .containsExactly(
              IntStream.range(0, size)
                  .filter(place -> boxes.get(place).intersects(wanted))
                  .toArray());
    }
  }
}
