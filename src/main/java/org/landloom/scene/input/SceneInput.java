package org.landloom.scene.input;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.landloom.scene.Acquisition;
import org.landloom.scene.ProductName;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.Provenance;
import org.landloom.scene.Scene;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.Storage;

/**
 * The files of one scene, or of one stack of dates, as {@link SceneFinder} found them. Any task can
 * describe them.
 *
 * @param path a folder, a file, or a glob for the {@code images}; as an input it leads to this
 *     again
 * @param images its loose images; none if {@code path} has yet to be looked at
 */
public record SceneInput(String id, Path path, List<Path> images) implements Serializable {
  /** Returns the input at a path that is known to be one. */
  public static SceneInput of(Path path) {
    return new SceneInput(ProductName.of(path.getName()), path, List.of());
  }

  /** Tells whether copying {@code path} copies all of it. */
  public boolean isSelfContained() {
    return !LandsatScene.isMetadata(path.getName()) && !ImageGroups.isGlob(this);
  }

  /**
   * Describes its scenes without reading their pixels, or throws {@link BadInputException}. There
   * are several only where files hold several dates.
   */
  public List<Scene> read(Storage storage, SceneOptions options) {
    return read(storage, options, warning -> {});
  }

  /** The same, and tells where the options' names for channels contradict a file's. */
  public List<Scene> read(Storage storage, SceneOptions options, Consumer<String> warnings) {
    List<Scene> found = describe(storage, options, warnings);
    return ScaleCheck.settle(storage, found, options).stream()
        .map(scene -> scene.map(options::overridden))
        .map(scene -> options.selects() ? scene.select(options.bands()) : scene)
        .toList();
  }

  /** The same for a job that takes only the first. */
  public Scene readFirst(Storage storage, SceneOptions options) {
    return read(storage, options).get(0);
  }

  private List<Scene> describe(Storage storage, SceneOptions options, Consumer<String> warnings) {
    String name = path.getName();
    boolean folder = storage.status(path).filter(FileStatus::isDirectory).isPresent();
    if (folder) {
      List<Scene> scenes =
          SafeProduct.isFolder(path, children(storage))
              ? List.of(SafeProduct.read(storage, path, options))
              : ImageScene.read(storage, resolved(storage), options, warnings);
      Optional<Provenance> made = Provenance.read(storage, path);
      return scenes.stream()
          .map(scene -> made.map(known -> known.applyTo(scene)).orElse(scene))
          .toList();
    } else if (!images.isEmpty() || ImageGroups.isImage(name)) {
      return ImageScene.read(storage, resolved(storage), options, warnings);
    } else if (ZippedImages.isOne(storage, path)) {
      return ZippedImages.read(storage, path, options, warnings);
    } else if (ScientificScene.isScientific(name)) {
      return ScientificScene.read(storage, path, options);
    }
    return List.of(
        LandsatScene.isOne(name)
            ? LandsatScene.read(storage, path, options)
            : SafeProduct.read(storage, path, options));
  }

  private SceneInput resolved(Storage storage) {
    return images.isEmpty() ? new SceneFinder(storage).at(path) : this;
  }

  private List<FileStatus> children(Storage storage) {
    List<FileStatus> children = storage.list(path);
    if (children.stream().anyMatch(child -> PendingFolder.isMarker(child.getPath()))) {
      throw new BadInputException(
          Storage.display(path) + " is unfinished. Run the command that was writing it again.");
    }
    return children;
  }

  /** Reads only what a product is chosen by, or throws {@link BadInputException}. */
  public ProductSummary summary(Storage storage) {
    boolean folder = storage.status(path).filter(FileStatus::isDirectory).isPresent();
    List<FileStatus> children = folder ? children(storage) : List.of();
    if (folder
        ? SafeProduct.isFolder(path, children)
        : SafeProduct.isZip(path.getName()) && !ZippedImages.isOne(storage, path)) {
      return SafeProduct.summary(storage, path, children);
    }
    return (folder ? Provenance.read(storage, path) : Optional.<Provenance>empty())
        .map(Provenance::product)
        .orElseGet(
            () -> {
              Scene scene = describe(storage, SceneOptions.ANY, warning -> {}).get(0);
              Acquisition made = scene.acquisition();
              return new ProductSummary(
                  scene.isOfStack() ? id : scene.id(),
                  made.tile(),
                  made.sensingTime(),
                  made.level(),
                  made.baseline(),
                  null,
                  Outline.inWgs84(scene.frame().crs(), scene.frame().grid().bounds(), 4).toText());
            });
  }
}
