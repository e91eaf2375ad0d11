package org.landloom.dataset.export;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/**
 * Names for patches of which none is part of another, since loaders match split lists by
 * substrings. A name is the patch's id wherever that will do.
 *
 * @param digits of the column and of the row
 * @param width to which every product's part is filled up, or 0 if none is part of another
 */
record DistinctNames(int digits, int width) implements Serializable {
  static DistinctNames of(Collection<String> productIds, int lastPlace) {
    List<String> prefixes = productIds.stream().map(SelectedPatch::prefixOf).toList();
    boolean nested =
        prefixes.stream()
            .anyMatch(
                inner ->
                    prefixes.stream()
                        .anyMatch(
                            outer -> outer.length() > inner.length() && outer.contains(inner)));
    return new DistinctNames(
        Math.max(2, Integer.toString(lastPlace).length()),
        nested ? prefixes.stream().mapToInt(String::length).max().orElse(0) : 0);
  }

  String name(String productId, int x, int y) {
    // No prefix has a ~ of its own, so filling keeps them apart.
    return String.join(
        "_",
        StringUtils.rightPad(SelectedPatch.prefixOf(productId), width, '~'),
        StringUtils.leftPad(Integer.toString(x), digits, '0'),
        StringUtils.leftPad(Integer.toString(y), digits, '0'));
  }
}
