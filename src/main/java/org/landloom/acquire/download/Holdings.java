package org.landloom.acquire.download;

import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.run.BadInputException;
import org.landloom.storage.FileLocation;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.Storage;

/** Finds the products that are stored already: where the list says, or in the download folder. */
record Holdings(Storage storage, Path out) {
  /**
   * Returns a product's place, if it has one.
   *
   * @throws BadInputException if a zip that the list does not know is cut off, as other tools leave
   *     them
   */
  Optional<Path> find(ListedProduct product) {
    Optional<Path> listed =
        Optional.ofNullable(product.path()).map(storage::path).filter(this::isWhole);
    if (listed.isPresent()) {
      return listed;
    }
    Optional<Path> found =
        Stream.of(".zip", "", ".SAFE", ".SAFE.zip")
            .map(ending -> Storage.child(out, product.name() + ending))
            .filter(this::isWhole)
            .findFirst();
    found.filter(path -> path.getName().endsWith(".zip")).ifPresent(this::check);
    return found;
  }

  private boolean isWhole(Path path) {
    return PendingFolder.isWhole(storage, path);
  }

  private void check(Path zip) {
    try {
      FileLocation.tree(storage, zip);
    } catch (BadInputException e) {
      throw new BadInputException(
          Storage.display(zip) + " is there, but cut off or damaged. Remove it, and run get again.",
          e);
    }
  }
}
