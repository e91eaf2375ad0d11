package org.landloom.inputs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.landloom.run.BadInputException;
import org.landloom.testing.Texts;

/**
 * Seeded, damaged copies of a sound file. Each must be read, or refused by name, within a cap on
 * time and on all the memory that it allocates. {@code -Dmutations} sets how many there are.
 */
final class Mutants {
  /** Which mutants must give the sound file's result if they are read. */
  enum Right {
    /** The format has no end mark, so each may be another valid file. */
    NONE,
    /** Those that are cut off. Without a checksum, a changed value is another valid file. */
    IF_CUT,
    ALL
  }

  private static final int ROUNDS = Integer.getInteger("mutations", 200);
  private static final long MAX_BYTES = 1L << 30;
  private static final Duration MAX_TIME = Duration.ofSeconds(10);
  private static final ThreadMXBean THREAD = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d+)?");
  private static final List<String> EXTREMES =
      List.of("0", "-1", "4999999", "2147483647", "99999999999", "1e-300", "1e308", "1e999", "nan");

  private Mutants() {}

  /** Half of the changes fall into the first bytes, where the headers are. */
  private static byte[] of(byte[] sound, SplittableRandom random) {
    byte[] bytes = sound.clone();
    int at = random.nextInt(random.nextBoolean() ? Math.min(400, bytes.length) : bytes.length);
    int end = Math.min(bytes.length, at + 1 + random.nextInt(8));
    switch (random.nextInt(7)) {
      case 0 -> bytes = Arrays.copyOf(bytes, at);
      case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 2 -> Arrays.fill(bytes, at, end, (byte) 0);
      case 3 -> Arrays.fill(bytes, at, end, (byte) (random.nextBoolean() ? 0xFF : 0x7F));
      case 4 -> bytes = spliced(bytes, at, new byte[0], end);
      case 5 -> bytes = spliced(bytes, end, new byte[0], at);
      default -> {
        MatchResult number =
            NUMBER
                .matcher(new String(bytes, ISO_8859_1))
                .region(at, bytes.length)
                .results()
                .findFirst()
                .orElse(null);
        byte[] extreme = EXTREMES.get(random.nextInt(EXTREMES.size())).getBytes(ISO_8859_1);
        bytes =
            number == null
                ? spliced(bytes, at, extreme, end)
                : spliced(bytes, number.start(), extreme, number.end());
      }
    }
    return bytes;
  }

  private static byte[] spliced(byte[] bytes, int until, byte[] middle, int from) {
    return ArrayUtils.addAll(
        ArrayUtils.addAll(Arrays.copyOf(bytes, until), middle),
        Arrays.copyOfRange(bytes, from, bytes.length));
  }

  /** Checks a reader that has no result to compare. */
  static void check(Path folder, Path file, Runnable read) {
    check(
        folder,
        file,
        Right.NONE,
        () -> {
          read.run();
          return "";
        });
  }

  /** Overwrites {@code file} with each mutant. A refusal must name a file in {@code folder}. */
  static void check(Path folder, Path file, Right right, Supplier<?> read) {
    Object expected = read.get();
    byte[] sound = Texts.bytes(file);
    List<String> faults = new ArrayList<>();
    int refused = 0;
    for (int seed = 0; seed < ROUNDS; seed++) {
      byte[] mutant = of(sound, new SplittableRandom(seed));
      Texts.write(file, mutant);
      boolean cut = Arrays.mismatch(sound, mutant) == mutant.length;
      long bytes = THREAD.getCurrentThreadAllocatedBytes();
      long time = THREAD.getCurrentThreadCpuTime();
      try {
        if (!Objects.deepEquals(read.get(), expected)
            && (right == Right.ALL || (cut && right == Right.IF_CUT))) {
          faults.add(seed + " gave another result");
        }
      } catch (BadInputException e) {
        refused++;
        if (!e.getMessage().contains(folder.getFileName().toString())) {
          faults.add(seed + " names no file: " + e.getMessage());
        }
      } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
        faults.add(
            seed
                + " threw "
                + e
                + " at "
                + Stream.of(e.getStackTrace())
                    .filter(frame -> frame.getClassName().startsWith("org.landloom"))
                    .limit(3)
                    .toList());
      }
      if (THREAD.getCurrentThreadAllocatedBytes() - bytes > MAX_BYTES
          || THREAD.getCurrentThreadCpuTime() - time > MAX_TIME.toNanos()) {
        faults.add(seed + " took too much memory or time");
      }
    }
    Texts.write(file, sound);
    assertThat(faults).as("seeds of " + file.getFileName()).isEmpty();
    assertThat(refused).isPositive();
  }
}
