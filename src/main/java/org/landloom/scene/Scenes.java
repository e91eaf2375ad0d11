package org.landloom.scene;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.landloom.storage.FileLocation;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.Storage;

/**
 * Finds the products that a user's inputs stand for, and reads their descriptions.
 *
 * <p>An input is a product (a SAFE folder or zip, a folder of band GeoTIFFs, or a GeoTIFF stack), a
 * folder with products at any depth, a glob, or a text file that lists any of these, one to a line.
 */
public final class Scenes {
  /** The hidden folder that marks an export, whose patches look like small products. */
  public static final String EXPORT_MARK = ".export";

  private static final String EXPORTED = "shards|BigEarthNet-.*|Reference_Maps";
  private static final long MAX_LIST_BYTES = 64 << 20;

  private final Storage storage;
  private final BiConsumer<FileStatus, List<Path>> collector;
  private final String expected;

  /** Creates a finder on the given file systems. */
  public Scenes(Storage storage) {
    this.storage = storage;
    this.collector = this::collect;
    this.expected = "a .SAFE folder or its zip, a folder of band GeoTIFFs, a GeoTIFF stack";
  }

  /**
   * Creates a finder of other products.
   *
   * @param collector adds the products at or under an entry to a list
   * @param expected names their kinds, for the error where there is none
   */
  public Scenes(Storage storage, BiConsumer<FileStatus, List<Path>> collector, String expected) {
    this.storage = storage;
    this.collector = collector;
    this.expected = expected;
  }

  /** Returns each product once, in the order given. An input that leads to none is an error. */
  public List<Path> find(List<String> inputs) {
    Set<Path> products = new LinkedHashSet<>();
    for (String input : inputs) {
      products.addAll(find(storage.path(input), true));
    }
    return List.copyOf(products);
  }

  /** Returns the products at or under a path, which may be none. */
  public List<Path> within(Path folder) {
    List<Path> products = new ArrayList<>();
    collect(storage.existing(folder), products);
    return products;
  }

  private List<Path> find(Path input, boolean mayBeList) {
    // A name with brackets is a glob only if no file has that very name.
    Optional<FileStatus> exact = storage.status(input);
    List<FileStatus> matches = exact.map(List::of).orElseGet(() -> storage.glob(input));
    if (matches.isEmpty()) {
      throw new BadInputException(Storage.display(input) + " does not exist. Check the path.");
    }
    List<Path> products = new ArrayList<>();
    matches.forEach(match -> collector.accept(match, products));
    if (products.isEmpty() && exact.isPresent() && exact.get().isFile() && mayBeList) {
      products.addAll(
          ProductIndex.isIndex(input.getName())
              ? ProductIndex.paths(storage, input).stream().map(storage::path).toList()
              : listed(exact.get()));
    }
    if (products.isEmpty()) {
      throw new BadInputException(
          Storage.display(input)
              + " holds no product. Give "
              + expected
              + ", or a folder, glob or list of these.");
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
    // A name that tells is enough, which spares a request for each of thousands of products.
    List<FileStatus> children = isSafe(path, List.of()) ? List.of() : storage.list(path);
    if (isSafe(path, children)) {
      products.add(path);
      return;
    }
    if (children.stream().anyMatch(child -> child.getPath().getName().equals(EXPORT_MARK))) {
      // An export may have been put into the very folder of its products.
      children =
          children.stream().filter(child -> !child.getPath().getName().matches(EXPORTED)).toList();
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
      if (!partOfIt && !childName.matches("\\..*|__MACOSX") && !isOtherZip(child)) {
        collect(child, products);
      }
    }
  }

  /**
   * CORINE's zip may lie beside the products. One that cannot be read may be a product, and fails
   * later by name.
   */
  private boolean isOtherZip(FileStatus entry) {
    try {
      return entry.isFile()
          && entry.getPath().getName().matches("(?i)(?!S2).*\\.zip")
          && FileLocation.tree(storage, entry.getPath()).keySet().stream()
              .noneMatch(name -> name.matches("(?i).*(MTD_.*\\.xml|\\.jp2|\\.SAFE([/.].*)?)"));
    } catch (BadInputException e) {
      return false;
    }
  }

  private static boolean isSafe(Path folder, List<FileStatus> children) {
    return folder.getName().toUpperCase(Locale.ROOT).endsWith(".SAFE")
        || children.stream()
            .anyMatch(
                child ->
                    SafeProduct.isMetadata(child.getPath().getName())
                        || SafeProduct.isLongNameMetadata(child.getPath().getName()));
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
    List<FileStatus> children = children(product);
    Scene scene =
        isSafe(product, children)
            ? SafeProduct.read(storage, product, options)
            : GeoTiffScene.readFolder(storage, product, options);
    return Provenance.read(storage, product).map(made -> made.applyTo(scene)).orElse(scene);
  }

  private List<FileStatus> children(Path folder) {
    List<FileStatus> children = storage.list(folder);
    if (children.stream().anyMatch(child -> PendingFolder.isMarker(child.getPath()))) {
      throw new BadInputException(
          Storage.display(folder) + " is unfinished. Run the command that was writing it again.");
    }
    return children;
  }

  /** Reads only what a product is chosen by, or throws {@link BadInputException}. */
  public ProductSummary summary(Path product) {
    boolean file = storage.existing(product).isFile();
    List<FileStatus> children = file ? List.of() : children(product);
    if (file ? !GeoTiffScene.isGeoTiff(product.getName()) : isSafe(product, children)) {
      return SafeProduct.summary(storage, product, children);
    }
    return (file ? Optional.<Provenance>empty() : Provenance.read(storage, product))
        .map(Provenance::product)
        .orElseGet(
            () -> {
              Scene scene = read(product, SceneOptions.DEFAULT);
              Acquisition made = scene.acquisition();
              return new ProductSummary(
                  scene.id(),
                  made.tile(),
                  made.sensingTime(),
                  made.level(),
                  made.baseline(),
                  null,
                  Outline.inWgs84(scene.crs(), scene.bounds(), 4).toText());
            });
  }

  /** Tells whether a folder is one product, by more than the names of its images. */
  public static boolean isProduct(Path folder, List<FileStatus> children) {
    return isSafe(folder, children)
        || children.stream()
            .anyMatch(
                child ->
                    GeoTiffScene.isResolutionFolder(child)
                        || child.getPath().getName().equals(Provenance.FILE));
  }
}
