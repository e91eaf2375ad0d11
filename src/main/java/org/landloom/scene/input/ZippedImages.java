package org.landloom.scene.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.scene.ProductName;
import org.landloom.scene.Scene;
import org.landloom.scene.sensor.BandNames;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.landloom.storage.ZipPath;

/**
 * A zip of images without a product's metadata, as Earth Engine and the Copernicus Browser send
 * them.
 */
final class ZippedImages {
  private ZippedImages() {}

  /** Tells whether a zip's entry is named like an image of a spectral band. */
  static boolean isBand(String entry) {
    String name = FilenameUtils.getName(entry);
    return ImageGroups.isImage(name)
        && BandNames.within(ProductName.of(name))
            .filter(word -> word.band().isSpectral())
            .isPresent();
  }

  /** A product that has only lost its main metadata file is not one: it is damaged. */
  static boolean isOne(Storage storage, Path path) {
    if (!SafeProduct.isZip(path.getName())) {
      return false;
    }
    List<String> names =
        FileLocation.tree(storage, path).values().stream().map(FileLocation::fileName).toList();
    return names.stream().noneMatch(name -> name.matches("(?is).*MTD_.*\\.xml|manifest\\.safe"))
        && names.stream().anyMatch(ImageGroups::isImage);
  }

  /** If the zip holds one scene, that has the zip's name. */
  static List<Scene> read(
      Storage storage, Path zip, SceneOptions options, Consumer<String> warnings) {
    Map<Path, List<Path>> folders =
        FileLocation.tree(storage, zip).keySet().stream()
            .map(entry -> ZipPath.of(zip, entry))
            .filter(path -> ImageGroups.isImage(path.getName()))
            .collect(
                Collectors.groupingBy(
                    path ->
                        path.getParent().getName().matches("R\\d0m")
                            ? path.getParent().getParent()
                            : path.getParent(),
                    TreeMap::new,
                    Collectors.toList()));
    List<SceneInput> inputs = new ArrayList<>();
    folders.forEach(
        (folder, images) -> inputs.addAll(ImageGroups.of(storage, folder, images, true).inputs()));
    return inputs.stream()
        .map(
            input ->
                inputs.size() == 1
                    ? new SceneInput(ProductName.of(zip.getName()), zip, input.images())
                    : input)
        .flatMap(input -> ImageScene.read(storage, input, options, warnings).stream())
        .toList();
  }
}
