package org.landloom.dataset.patch;

import java.util.List;
import org.landloom.dataset.archive.Product;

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

  /** Returns how many of them lie on a border between splits. */
  public long withoutSplit() {
    return products.stream().mapToLong(Product::patchesWithoutSplit).sum();
  }
}
