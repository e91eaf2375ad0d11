package org.landloom.patch;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.landloom.archive.DropReason;
import org.landloom.archive.Product;

/**
 * What one run of the main job did.
 *
 * @param products those that it worked on, done or failed
 * @param skipped the inputs that were in the archive already, or that repeated another
 * @param archived the patches in the whole archive, those of earlier runs included
 */
public record PatchResult(List<Product> products, int skipped, long archived, WorkTime time) {
  /** Returns the products that failed. */
  public List<Product> failures() {
    return products.stream().filter(product -> !product.isDone()).toList();
  }

  /** Returns how many patches were added. */
  public long kept() {
    return products.stream().mapToLong(Product::patchesKept).sum();
  }

  /** Returns how many patches were dropped, by reason. */
  public SortedMap<DropReason, Long> dropped() {
    SortedMap<DropReason, Long> sums = new TreeMap<>();
    products.forEach(
        product ->
            product
                .patchesDropped()
                .forEach((reason, count) -> sums.merge(reason, count, Long::sum)));
    return sums;
  }
}
