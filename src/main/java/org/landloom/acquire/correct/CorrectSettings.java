package org.landloom.acquire.correct;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Settings;

/**
 * How to correct.
 *
 * @param method {@link #SEN2COR} or {@link #DOS1}
 * @param command Sen2Cor's program and options
 * @param work a folder on each executor's own disk, if not the system's temporary one
 * @param darkShare the percentage of valid pixels that count as dark objects
 */
public record CorrectSettings(
    String out,
    String method,
    List<String> command,
    Duration timeLimit,
    int attempts,
    @Nullable String work,
    double darkShare)
    implements Serializable {
  static final String SEN2COR = "Sen2Cor";
  static final String DOS1 = "DOS1";

  /** Reads and checks the settings. */
  public static CorrectSettings from(Settings settings) {
    List<String> command = settings.texts("correct.command");
    if (command.isEmpty() || command.get(0).isBlank()) {
      throw settings.wrong("correct.command", "Sen2Cor's program, such as L2A_Process");
    }
    return new CorrectSettings(
        settings.text("correct.out", "--out"),
        settings.choice("correct.method", List.of("sen2cor", "dos1")).equals("dos1")
            ? DOS1
            : SEN2COR,
        command,
        settings.duration("correct.time-limit"),
        settings.integer("correct.attempts", 1, 10),
        settings.optionalText("correct.work"),
        settings.number("correct.dark-share", 0, 10));
  }
}
