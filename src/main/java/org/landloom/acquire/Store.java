package org.landloom.acquire;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.acquire.inventory.ProductList;
import org.landloom.run.BadInputException;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneInput;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Checksum;
import org.landloom.storage.FileLocation;
import org.landloom.storage.FolderLock;
import org.landloom.storage.OutputPlace;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.Storage;

/**
 * The products that lie in a folder of any file system.
 *
 * @param failures those whose metadata cannot be read
 */
public record Store(Storage storage, List<ListedProduct> products, List<Failure> failures) {

  /** How a copy went. */
  public record Copied(int copied, int present, List<Failure> failures) {}

  /** Reads the metadata of the products under a folder, and keeps those that pass a filter. */
  public static Store read(Storage storage, String folder, ProductFilter filter, Journal journal) {
    List<SceneInput> inputs =
        new SceneFinder(storage)
            .within(storage.path(folder)).stream().filter(SceneInput::isSelfContained).toList();
    Progress progress = journal.progress(inputs.size(), "products' metadata");
    List<ListedProduct> products = new ArrayList<>();
    List<Failure> failures = new ArrayList<>();
    for (SceneInput input : inputs) {
      Path path = input.path();
      try {
        ProductSummary product = input.summary(storage);
        if (filter.matches(product)) {
          products.add(
              ListedProduct.stored(
                  product,
                  storage.attempt(
                      "read", path, system -> system.getContentSummary(path).getLength()),
                  path));
        }
      } catch (BadInputException e) {
        failures.add(Failure.of(ProductName.of(path.getName()), e));
      }
      progress.advance(1);
    }
    return new Store(storage, products, failures);
  }

  /**
   * Copies the products into a folder, each whole or not at all, and points the list at the copies.
   *
   * @param move whether to remove each original once its copy is known to be the same
   */
  public Copied copyTo(Path target, boolean move, ProductList list, Journal journal) {
    new OutputPlace(storage, target, true).checkFolder();
    // A corrected product is in the list as its source's result.
    Set<String> corrected = new HashSet<>(list.correctedPaths());
    list.add(products.stream().filter(product -> !corrected.contains(product.path())).toList());
    Progress progress = journal.progress(products.size(), "products");
    List<Failure> failed = new ArrayList<>(failures);
    Map<String, Path> copies = new HashMap<>();
    int present = 0;
    try (FolderLock lock = new FolderLock(storage, target, journal)) {
      for (ListedProduct product : products) {
        Path source = storage.path(requireNonNull(product.path()));
        Path copy = Storage.child(target, source.getName());
        boolean there = PendingFolder.isWhole(storage, copy);
        lock.check();
        if (!there) {
          PendingFolder.copy(storage, source, copy);
        }
        if (content(source, move).equals(content(copy, move))) {
          present += there ? 1 : 0;
          copies.put(requireNonNull(product.path()), copy);
          if (move && !lock.holds(source.getParent()) && !linksTo(copy, source)) {
            point(list, copies);
            storage.delete(source);
          }
        } else {
          failed.add(
              new Failure(
                  product.name(),
                  Storage.display(copy)
                      + " differs from "
                      + product.path()
                      + ". Remove the one that is wrong."));
        }
        progress.advance(1);
      }
    } finally {
      point(list, copies);
    }
    return new Copied(copies.size() - present, present, failed);
  }

  private void point(ProductList list, Map<String, Path> copies) {
    Map<String, Path> byName = new HashMap<>();
    products.stream()
        .filter(product -> copies.containsKey(product.path()))
        .forEach(product -> byName.put(product.name(), requireNonNull(copies.get(product.path()))));
    list.update(
        entry -> {
          Path own = byName.get(entry.name());
          Path corrected = copies.get(entry.correctedPath());
          ListedProduct moved = own == null ? entry : entry.storedAt(own);
          return corrected == null ? moved : moved.correctedTo(Storage.display(corrected));
        });
  }

  /** Tells whether any file of a copy is only a link to the original, and would go with it. */
  private boolean linksTo(Path copy, Path source) {
    String original = storage.real(source).toUri().getPath() + "/";
    return Storage.isLocal(copy)
        && Storage.isLocal(source)
        && files(copy).values().stream()
            .anyMatch(
                file -> (storage.real(file.path()).toUri().getPath() + "/").startsWith(original));
  }

  private Map<String, FileLocation> files(Path product) {
    return storage.existing(product).isFile()
        ? Map.of("", new FileLocation(product, null))
        : FileLocation.tree(storage, product);
  }

  /** Describes each file by its length, and on request by its hash too. */
  private List<String> content(Path product, boolean hashed) {
    return files(product).entrySet().stream()
        .map(
            file -> {
              try (ByteSource source = file.getValue().open(storage)) {
                return file.getKey()
                    + " "
                    + (hashed ? Checksum.of(source).sha256() : source.size());
              }
            })
        .toList();
  }
}
