package org.landloom.scene.input;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.format.image.EnviFile;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.landloom.storage.result.ResultFolder;

/**
 * Finds the scenes that a user's inputs stand for, by the names of files and folders.
 *
 * <p>An input is a product, a folder with products at any depth, a glob, a text file that lists any
 * of these, a product list or a catalogue.
 */
public final class SceneFinder {
  /** The name of an export's result in its folder. Its patches look like small products. */
  public static final String EXPORT = "export";

  /** The hidden folder that marks an export of the first release. */
  public static final String FIRST_EXPORT_MARK = ".export";

  private static final String EXPORTED = "shards|BigEarthNet-.*|Reference_Maps";
  private static final Pattern SIDECAR =
      Pattern.compile("(?is)(.*?)(\\.msk|\\.ovr)*\\.(aux\\.xml|msk|ovr|prj|tfw|tif+w|j2w|wld)");
  private static final long MAX_LIST_BYTES = 64 << 20;

  private final Storage storage;
  private final List<Path> passedOver = new ArrayList<>();

  /** Creates a finder on the given file systems. */
  public SceneFinder(Storage storage) {
    this.storage = storage;
  }

  /**
   * Returns each scene's files once, in the order given. An input that leads to none is an error.
   */
  public List<SceneInput> find(List<String> inputs) {
    return grouped(
        inputs.stream()
            .filter(input -> !isSidecar(input, inputs))
            .flatMap(input -> find(storage.path(input), true).stream())
            .toList());
  }

  /** A shell's {@code folder/*} also names the files that belong to the images. */
  private static boolean isSidecar(String input, List<String> inputs) {
    Matcher sidecar = SIDECAR.matcher(input);
    return sidecar.matches()
        && inputs.stream()
            .anyMatch(
                other -> other.startsWith(sidecar.group(1)) && !SIDECAR.matcher(other).matches());
  }

  /** The same, and notes the images that belong to no scene. */
  public List<SceneInput> find(List<String> inputs, Journal journal) {
    List<SceneInput> found = find(inputs);
    if (!passedOver.isEmpty()) {
      journal.note(
          "passed over %s beside the images of a scene, such as %s; give a scene by its own path"
              .formatted(
                  Text.count(passedOver.size(), "image"), Storage.display(passedOver.get(0))));
    }
    return found;
  }

  /** Returns the scenes at or under a path, which may be none. */
  public List<SceneInput> within(Path folder) {
    List<SceneInput> found = new ArrayList<>();
    collect(storage.existing(folder), found);
    return grouped(found);
  }

  /** Returns the scene whose {@link SceneInput#path} this is. */
  SceneInput at(Path path) {
    List<SceneInput> found = grouped(find(path, false));
    return found.stream()
        .filter(input -> input.path().equals(path))
        .findFirst()
        .orElse(found.get(0));
  }

  /** Puts together the band files that were given one by one, where the first of them stands. */
  private List<SceneInput> grouped(List<SceneInput> found) {
    Map<Path, SceneInput> distinct = new LinkedHashMap<>();
    found.forEach(input -> distinct.putIfAbsent(input.path(), input));
    distinct.values().stream()
        .filter(input -> input.images().isEmpty() && ImageGroups.isImage(input.path().getName()))
        .map(SceneInput::path)
        .collect(Collectors.groupingBy(Path::getParent))
        .forEach(
            (folder, images) ->
                ImageGroups.of(storage, folder, images, false)
                    .inputs()
                    .forEach(input -> input.images().forEach(image -> distinct.put(image, input))));
    // A file may have been given both by itself and with its folder.
    Set<Path> taken = new HashSet<>();
    return distinct.values().stream()
        .filter(input -> input.images().isEmpty() || taken.addAll(input.images()))
        .toList();
  }

  private List<SceneInput> find(Path input, boolean mayBeList) {
    // A name with brackets is a glob only if no file has that very name.
    Optional<FileStatus> exact = storage.status(input);
    List<FileStatus> matches = exact.map(List::of).orElseGet(() -> storage.glob(input));
    if (matches.isEmpty()) {
      throw new BadInputException(Storage.display(input) + " does not exist. Check the path.");
    }
    List<SceneInput> found = new ArrayList<>();
    matches.forEach(match -> collect(match, found));
    if (found.isEmpty()) {
      matches.stream()
          .filter(FileStatus::isFile)
          .flatMap(match -> EnviFile.headerOf(storage, match.getPath()).stream())
          .forEach(header -> found.add(SceneInput.of(header)));
    }
    if (found.isEmpty()) {
      matches.forEach(match -> ForeignImages.refuse(storage, match));
    }
    if (found.isEmpty() && exact.isPresent() && exact.get().isFile() && mayBeList) {
      found.addAll(
          ProductIndex.isIndex(input.getName())
              ? ProductIndex.paths(storage, input).stream().flatMap(this::indexed).toList()
              : listed(exact.get()));
    }
    if (found.isEmpty()) {
      throw new BadInputException(
          Storage.display(input)
              + " holds no product. Give a .SAFE folder or its zip, a Landsat folder or .tar, a"
              + " MODIS .hdf, a .nc file, GeoTIFFs of bands or stacks, or a folder, glob or list of"
              + " these.");
    }
    return found;
  }

  /** A product that has gone since it was listed fails later, on its own. */
  private Stream<SceneInput> indexed(String listed) {
    Path path = storage.path(listed);
    return Stream.of(
        path.getName().contains("*") && !storage.glob(path).isEmpty()
            ? at(path)
            : SceneInput.of(path));
  }

  private void collect(FileStatus entry, List<SceneInput> found) {
    Path path = entry.getPath();
    String name = path.getName();
    if (entry.isDirectory()) {
      collectFolder(path, found);
    } else if (SafeProduct.isMetadata(name)) {
      found.add(SceneInput.of(path.getParent()));
    } else if (ImageGroups.isImage(name)) {
      found.add(
          SceneInput.of(
              LandsatScene.metadataOf(path)
                  .filter(mtl -> storage.status(mtl).isPresent())
                  .orElse(path)));
    } else if (SafeProduct.isZip(name)
        || LandsatScene.isOne(name)
        || ScientificScene.isScientific(name)) {
      found.add(SceneInput.of(path));
    }
  }

  private void collectFolder(Path folder, List<SceneInput> found) {
    // A name that tells is enough, which spares a request for each of thousands of products.
    List<FileStatus> all =
        SafeProduct.isFolder(folder, List.of()) ? List.of() : storage.list(folder);
    if (SafeProduct.isFolder(folder, all)) {
      found.add(SceneInput.of(folder));
      return;
    }
    List<FileStatus> children = candidates(folder, all);
    List<Path> images =
        children.stream()
            .flatMap(
                child ->
                    isResolutionFolder(child)
                        ? storage.list(child.getPath()).stream()
                        : Stream.of(child))
            .filter(file -> file.isFile() && ImageGroups.isImage(file.getPath().getName()))
            .map(FileStatus::getPath)
            .toList();
    ImageGroups.Result groups = ImageGroups.of(storage, folder, images, true);
    passedOver.addAll(groups.passedOver());
    Map<Path, List<SceneInput>> byFirstChild =
        groups.inputs().stream()
            .collect(
                Collectors.groupingBy(
                    input -> {
                      Path first = input.images().get(0);
                      return first.depth() > folder.depth() + 1 ? first.getParent() : first;
                    }));
    for (FileStatus child : children) {
      found.addAll(byFirstChild.getOrDefault(child.getPath(), List.of()));
      if (child.isDirectory()
          ? !isResolutionFolder(child)
          : !ImageGroups.isImage(child.getPath().getName()) && !isOtherBundle(child)) {
        collect(child, found);
      }
    }
  }

  /** Leaves out hidden files, those that an MTL file stands for, and an export's patches. */
  private List<FileStatus> candidates(Path folder, List<FileStatus> children) {
    Set<String> names =
        children.stream().map(child -> child.getPath().getName()).collect(Collectors.toSet());
    boolean export =
        names.contains(FIRST_EXPORT_MARK)
            || (names.contains(ResultFolder.HIDDEN) && ResultFolder.holds(storage, folder, EXPORT));
    List<String> landsat =
        names.stream()
            .filter(LandsatScene::isMetadata)
            .map(mtl -> mtl.substring(0, mtl.length() - "MTL.txt".length()))
            .toList();
    return children.stream()
        .filter(
            child -> {
              String name = child.getPath().getName();
              return !name.matches("(?s)\\..*|__MACOSX")
                  && !(export && name.matches(EXPORTED))
                  && (LandsatScene.isMetadata(name)
                      || landsat.stream().noneMatch(name::startsWith));
            })
        .toList();
  }

  private static boolean isResolutionFolder(FileStatus entry) {
    return entry.isDirectory() && entry.getPath().getName().matches("R\\d0m");
  }

  /**
   * CORINE's zip may lie beside the products. One that cannot be read may be a product, and fails
   * later by name.
   */
  private boolean isOtherBundle(FileStatus file) {
    try {
      return file.getPath().getName().matches("(?is)(?!S2|L[CETO]0\\d_).*\\.(zip|tar)")
          && FileLocation.tree(storage, file.getPath()).keySet().stream()
              .noneMatch(
                  name ->
                      ZippedImages.isBand(name)
                          || name.matches(
                              "(?is).*(MTD_.*\\.xml|_MTL\\.txt|\\.jp2|\\.SAFE([/.].*)?)"));
    } catch (BadInputException e) {
      return false;
    }
  }

  /** Entries are relative to the list, or else to the working folder. A line may be a # comment. */
  private List<SceneInput> listed(FileStatus list) {
    String text = list.getLen() > MAX_LIST_BYTES ? "" : storage.readText(list.getPath());
    if (text.indexOf(0) >= 0) {
      return List.of();
    }
    List<SceneInput> found = new ArrayList<>();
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
        found.addAll(find(near && !entry.startsWith("/") ? beside : alone, false));
      } catch (BadInputException e) {
        throw new BadInputException(
            Storage.display(list.getPath()) + ", line " + (line + 1) + ": " + e.getMessage(), e);
      }
    }
    return found;
  }
}
