package org.landloom.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void reportsRateAndTimeLeftNowAndThen() {
    List<String> lines = new ArrayList<>();
    AtomicLong seconds = new AtomicLong();
    Progress progress =
        new Progress(10_000, "patches", lines::add, () -> seconds.get() * 1_000_000_000);
    seconds.set(1);
    progress.advance(100);
    seconds.set(10);
    progress.advance(400);
    assertThat(lines).containsExactly("  5%  500 of 10,000 patches, 50/s, 3 min 10 s left");
  }
}
