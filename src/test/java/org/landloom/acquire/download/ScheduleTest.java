package org.landloom.acquire.download;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.landloom.acquire.hub.HubException;

class ScheduleTest {
  private static final Instant NOW = Instant.EPOCH;
  private static final HubException BROKEN = new HubException(HubException.Kind.BROKEN, "500");
  private final Schedule schedule =
      new Schedule(
          List.of(
              new Schedule.Limits("best", 2, Duration.ofSeconds(2)),
              new Schedule.Limits("next", 2, Duration.ofSeconds(2))),
          3,
          3);

  private Duration fail(Instant when) {
    Schedule.Turn turn = schedule.next(when).orElseThrow();
    schedule.disconnect(turn);
    return schedule.fail(turn, BROKEN, false, when);
  }

  @Test
  void bestMirrorIsFilledFirstAndTheTotalHolds() {
    List.of("a", "b", "c", "d").forEach(product -> schedule.add(product, List.of("next", "best")));
    assertThat(
            Stream.generate(() -> schedule.next(NOW))
                .limit(4)
                .map(turn -> turn.map(Schedule.Turn::mirror).orElse("none")))
        .containsExactly("best", "best", "next", "none");
  }

  @Test
  void restDoublesUntilTheAttemptsAreUsed() {
    schedule.add("a", List.of("best"));
    assertThat(fail(NOW)).hasSeconds(2);
    assertThat(schedule.next(NOW.plusSeconds(1))).isEmpty();
    assertThat(fail(NOW.plusSeconds(2))).hasSeconds(4);
    assertThat(schedule.losses()).isEmpty();
    fail(NOW.plusSeconds(6));
    assertThat(schedule.losses()).extracting(Schedule.Loss::product).containsExactly("a");
    assertThat(schedule.isFinished()).isTrue();
  }

  @Test
  void failedProductMovesToAnotherMirror() {
    schedule.add("a", List.of("best", "next"));
    fail(NOW);
    assertThat(schedule.next(NOW.plusSeconds(60))).contains(new Schedule.Turn("a", "next"));
  }

  @Test
  void lastProductWaitsForAMuchQuickerMirror() {
    List.of("a", "b", "c", "d", "e", "f")
        .forEach(product -> schedule.add(product, List.of("best", "next")));
    List<Schedule.Turn> turns =
        Stream.generate(() -> schedule.next(NOW).orElseThrow()).limit(3).toList();
    for (Schedule.Turn turn : turns) {
      schedule.disconnect(turn);
      schedule.succeed(turn, NOW.plusSeconds(turn.mirror().equals("best") ? 1 : 10));
    }
    assertThat(
            Stream.generate(() -> schedule.next(NOW.plusSeconds(10)))
                .limit(3)
                .map(turn -> turn.map(Schedule.Turn::mirror).orElse("none")))
        .containsExactly("best", "best", "none");
  }

  @Test
  void lossTellsWhetherTheProductHadItsTurn() {
    List.of("a", "b").forEach(product -> schedule.add(product, List.of("best")));
    schedule.fail(
        schedule.next(NOW).orElseThrow(),
        new HubException(HubException.Kind.LOGIN, "no"),
        false,
        NOW);
    assertThat(schedule.losses().stream().filter(Schedule.Loss::tried))
        .extracting(Schedule.Loss::product)
        .containsExactly("a");
  }
}
