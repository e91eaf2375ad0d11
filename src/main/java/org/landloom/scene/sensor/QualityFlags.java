package org.landloom.scene.sensor;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.landloom.grid.Tiles;
import org.landloom.run.ReferenceTable;

/**
 * What the values of a quality band mean: its rows of {@code quality-flags.tsv}. The values are
 * either classes, of which an unlisted one does not show the ground, or fields of bits.
 */
public record QualityFlags(List<Flag> flags) implements Serializable {
  private static final List<ReferenceTable.Line> TABLE = ReferenceTable.rows("quality-flags.tsv");
  private static final int WHOLE = -1;
  private static final int LARGEST_CLASS = 255;

  /** What a flag says of its pixel. */
  public enum Condition {
    NO_DATA,
    CLOUD,
    SHADOW,
    SNOW,
    OTHER
  }

  /**
   * A flag, which is set where the bits of {@code mask} have {@code value}.
   *
   * @param ground whether the pixel shows the ground all the same
   */
  public record Flag(int mask, int value, Condition condition, boolean ground, String name)
      implements Serializable {
    boolean isSet(int stored) {
      return (stored & mask) == value;
    }
  }

  /** Returns the flags of a band, by its name. */
  public static QualityFlags of(String band) {
    return new QualityFlags(
        TABLE.stream()
            .filter(row -> row.text("band").equals(band))
            .map(QualityFlags::flag)
            .toList());
  }

  private static Flag flag(ReferenceTable.Line row) {
    String bits = row.text("bits");
    int first = NumberUtils.toInt(StringUtils.substringBefore(bits, "-"));
    int last = NumberUtils.toInt(StringUtils.substringAfter(bits, "-"), first);
    return new Flag(
        bits.isEmpty() ? WHOLE : (2 << last) - (1 << first),
        (int) row.number("value", 0) << first,
        row.choice("meaning", Condition.class),
        row.text("ground").equals("yes"),
        row.text("name"));
  }

  /** Returns these with a further condition that hides the ground. */
  public QualityFlags hiding(Condition condition) {
    return new QualityFlags(
        flags.stream()
            .map(
                flag ->
                    new Flag(
                        flag.mask,
                        flag.value,
                        flag.condition,
                        flag.ground && flag.condition != condition,
                        flag.name))
            .toList());
  }

  /** Tells whether the values are classes. */
  public boolean hasClasses() {
    return flags.stream().allMatch(flag -> flag.mask == WHOLE);
  }

  /** Tells whether a pixel with this value shows the ground. */
  public boolean isGood(int value) {
    boolean listed = false;
    for (Flag flag : flags) {
      if (flag.isSet(value) && !flag.ground) {
        return false;
      }
      listed |= flag.mask != WHOLE || flag.isSet(value);
    }
    return listed;
  }

  /** Returns the name of the first flag that a value has. */
  public Optional<String> name(int value) {
    return flags.stream().filter(flag -> flag.isSet(value)).map(Flag::name).findFirst();
  }

  /**
   * Counts a tile's pixels by value. The value {@code noData}, and a class outside 0..255, count as
   * the value of the flag for no data.
   */
  public Counts count(Tile tile, double noData) {
    int missing =
        flags.stream()
            .filter(flag -> flag.condition == Condition.NO_DATA)
            .mapToInt(Flag::value)
            .findFirst()
            .orElse(LARGEST_CLASS);
    boolean classes = hasClasses();
    SortedMap<Integer, Integer> pixels = new TreeMap<>();
    int size = Tiles.size(tile);
    // Flags come in long runs.
    for (int start = 0, end; start < size; start = end) {
      double value = Tiles.get(tile, start);
      end = start + 1;
      while (end < size && Tiles.get(tile, end) == value) {
        end++;
      }
      boolean unusable =
          Double.isNaN(value)
              || value == noData
              || (classes && (value < 0 || value > LARGEST_CLASS));
      pixels.merge(unusable ? missing : (int) value, end - start, Integer::sum);
    }
    return new Counts(this, pixels, size);
  }

  /** How many of a tile's {@code size} pixels have each value. */
  public record Counts(QualityFlags flags, SortedMap<Integer, Integer> pixels, int size) {
    /**
     * Returns the share, from 0 to 1, of pixels in any of some conditions. One without data is in
     * no other.
     */
    public double share(Condition... conditions) {
      return count(conditions) / (double) size;
    }

    /** The same in percent. */
    public double percent(Condition... conditions) {
      return 100.0 * count(conditions) / size;
    }

    private int count(Condition... conditions) {
      int count = 0;
      for (Map.Entry<Integer, Integer> value : pixels.entrySet()) {
        List<Condition> own =
            flags.flags.stream()
                .filter(flag -> flag.isSet(value.getKey()))
                .map(Flag::condition)
                .toList();
        if (!Collections.disjoint(
            own.contains(Condition.NO_DATA) ? List.of(Condition.NO_DATA) : own,
            List.of(conditions))) {
          count += value.getValue();
        }
      }
      return count;
    }

    /** Returns the classes that are present, sorted; none for fields of bits. */
    public List<Integer> classes() {
      return flags.hasClasses() ? List.copyOf(pixels.keySet()) : List.of();
    }
  }
}
