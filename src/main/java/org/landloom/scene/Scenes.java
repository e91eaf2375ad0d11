package org.landloom.scene;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.storage.Storage;

/**
 * Finds the products that a user's inputs stand for, and reads their descriptions.
 *
 * <p>An input is a product (a SAFE folder or zip, a folder of band GeoTIFFs, or a GeoTIFF stack), a
 * folder with products at any depth, a glob, or a text file that lists any of these, one to a line.
 */
public final class Scenes {
  private static final long MAX_LIST_BYTES = 64 << 20;

  private final Storage storage;

  /** Creates a finder on the given file systems. */
  public Scenes(Storage storage) {
    this.storage = storage;
  }

  /** Returns each product once, in the order given. An input that leads to none is an error. */
  public List<Path> find(List<String> inputs) {
    Set<Path> products = new LinkedHashSet<>();
    for (String input : inputs) {
      products.addAll(find(storage.path(input), true));
    }
    return List.copyOf(products);
  }

  private List<Path> find(Path input, boolean mayBeList) {
    // A name with brackets is a glob only if no file has that very name.
    Optional<FileStatus> exact = storage.status(input);
    List<FileStatus> matches = exact.map(List::of).orElseGet(() -> storage.glob(input));
    if (matches.isEmpty()) {
      throw new BadInputException(Storage.display(input) + " does not exist. Check the path.");
    }
    List<Path> products = new ArrayList<>();
    matches.forEach(match -> collect(match, products));
    if (products.isEmpty() && exact.isPresent() && exact.get().isFile() && mayBeList) {
      products.addAll(listed(exact.get()));
    }
    if (products.isEmpty()) {
      throw new BadInputException(
          Storage.display(input)
              + " holds no product. Give a .SAFE folder or its zip, a folder of band GeoTIFFs,"
              + " a GeoTIFF stack, or a folder, glob or list of these.");
    }
    return products;
  }

  private void collect(FileStatus entry, List<Path> products) {
    Path path = entry.getPath();
    String name = path.getName();
    if (entry.isFile()) {
      if (SafeProduct.isMetadata(name)) {
        products.add(path.getParent());
      } else if (GeoTiffScene.isGeoTiff(name) || name.matches("(?i)[^.].*\\.zip")) {
        products.add(path);
      }
      return;
    }
    List<FileStatus> children = storage.list(path);
    if (isSafe(path, children)) {
      products.add(path);
      return;
    }
    boolean bandFolder = !GeoTiffScene.bandFiles(storage, children).isEmpty();
    if (bandFolder) {
      products.add(path);
    }
    for (FileStatus child : children) {
      String childName = child.getPath().getName();
      boolean partOfIt =
          bandFolder
              && (GeoTiffScene.isGeoTiff(childName) || GeoTiffScene.isResolutionFolder(child));
      if (!partOfIt && !childName.matches("\\..*|__MACOSX")) {
        collect(child, products);
      }
    }
  }

  private static boolean isSafe(Path folder, List<FileStatus> children) {
    return folder.getName().toUpperCase(Locale.ROOT).endsWith(".SAFE")
        || children.stream().anyMatch(child -> SafeProduct.isMetadata(child.getPath().getName()));
  }

  /** Entries are relative to the list, or else to the working folder. A line may be a # comment. */
  private List<Path> listed(FileStatus list) {
    String text = list.getLen() > MAX_LIST_BYTES ? "" : storage.readText(list.getPath());
    if (text.indexOf(0) >= 0) {
      return List.of();
    }
    List<Path> products = new ArrayList<>();
    List<String> lines = text.lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      String entry = lines.get(line).strip().replaceAll("^\"(.*)\"$", "$1");
      if (entry.isEmpty() || entry.startsWith("#")) {
        continue;
      }
      try {
        Path alone = storage.path(entry);
        Path beside = storage.path(new Path(list.getPath().getParent(), entry).toString());
        boolean near = storage.status(beside).isPresent() || !storage.glob(beside).isEmpty();
        products.addAll(find(near && !entry.startsWith("/") ? beside : alone, false));
      } catch (BadInputException e) {
        throw new BadInputException(
            Storage.display(list.getPath()) + ", line " + (line + 1) + ": " + e.getMessage(), e);
      }
    }
    return products;
  }

  /** Describes a product that {@link #find} returned, or throws {@link BadInputException}. */
  public Scene read(Path product, SceneOptions options) {
    if (storage.existing(product).isFile()) {
      return GeoTiffScene.isGeoTiff(product.getName())
          ? GeoTiffScene.readStack(storage, product, options)
          : SafeProduct.read(storage, product, options);
    }
    List<FileStatus> children = storage.list(product);
    return isSafe(product, children)
        ? SafeProduct.read(storage, product, options)
        : GeoTiffScene.readFolder(storage, product, options);
  }
}
