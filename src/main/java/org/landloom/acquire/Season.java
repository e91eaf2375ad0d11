package org.landloom.acquire;

import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.landloom.scene.ProductSummary;

/**
 * Three months: December to February, March to May, and so on.
 *
 * @param year that of its last month, so December goes with the following January
 * @param quarter from 0 for December to February
 */
public record Season(int year, int quarter, boolean southern) implements Comparable<Season> {
  private static final List<String> NAMES = List.of("winter", "spring", "summer", "autumn");

  /** Returns the season of a product that has a time. Its tile tells the hemisphere. */
  public static Optional<Season> of(ProductSummary product) {
    String tile = product.tile();
    boolean southern =
        tile != null
            ? tile.charAt(2) < 'N'
            : product.outline().filter(outline -> outline.getCentroid().getY() < 0).isPresent();
    return Optional.ofNullable(product.sensingTime())
        .map(time -> YearMonth.from(time.atOffset(ZoneOffset.UTC)).plusMonths(1))
        .map(month -> new Season(month.getYear(), (month.getMonthValue() - 1) / 3, southern));
  }

  @Override
  public int compareTo(Season other) {
    return Comparator.comparing(Season::year)
        .thenComparing(Season::quarter)
        .thenComparing(Season::southern)
        .compare(this, other);
  }

  @Override
  public String toString() {
    return NAMES.get((quarter + (southern ? 2 : 0)) % 4)
        + " "
        + (quarter == 0 ? (year - 1) + "/" : "")
        + year;
  }
}
