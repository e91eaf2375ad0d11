package org.landloom.dataset.archive;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import org.apache.hadoop.fs.Path;
import org.landloom.scene.ProductName;

/** An archive's pixel files, in the order of their patch ids' prefixes, and which holds a patch. */
public final class PixelFiles implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A pixel file.
   *
   * @param name its name without folder and ending, which is safe on every file system
   */
  public record Entry(String productId, String name, Path path) implements Serializable {}

  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, TreeMap<Integer, Integer>> byFirstRow = new HashMap<>();

  /** Lists the files of an archive. */
  public PixelFiles(Archive archive) {
    List<Product> products = new ArrayList<>(archive.manifest().done());
    products.sort(
        Comparator.comparing(product -> ProductName.patchPrefix(product.productId()) + "_"));
    for (Product product : products) {
      for (StoredFile file : product.files()) {
        Matcher name = ArchiveLayout.PIXEL_FILE.matcher(file.path());
        if (name.matches()) {
          byFirstRow
              .computeIfAbsent(product.productId(), id -> new TreeMap<>())
              .put(Integer.valueOf(name.group(2)), entries.size());
          entries.add(
              new Entry(product.productId(), name.group(1), new Path(archive.root(), file.path())));
        }
      }
    }
  }

  /** Returns the files. */
  public List<Entry> entries() {
    return Collections.unmodifiableList(entries);
  }

  /** Returns the position of the file with a product's patches of row {@code y}. */
  public int indexOf(String productId, int y) {
    return requireNonNull(requireNonNull(byFirstRow.get(productId)).floorEntry(y)).getValue();
  }
}
