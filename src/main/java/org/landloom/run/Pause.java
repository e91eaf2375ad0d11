package org.landloom.run;

import java.time.Duration;

/** Waiting, without a checked exception. */
public final class Pause {
  private Pause() {}

  /** Sleeps, and throws {@link LandloomException} if the thread is interrupted. */
  public static void of(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  /** Returns the failure for an interrupted wait, and keeps the thread marked as interrupted. */
  public static LandloomException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new LandloomException("interrupted", cause);
  }
}
