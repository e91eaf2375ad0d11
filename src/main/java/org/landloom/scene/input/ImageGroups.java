package org.landloom.scene.input;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.ImageMetadata;
import org.landloom.format.image.ImageFile;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.scene.ProductName;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Sorts the images of one folder into scenes, by their names. A file is opened only where it may be
 * a stack that has a band's word in its name.
 *
 * <p>Files whose names differ only in the band's word are one scene. A folder whose names end in
 * Sentinel-2's bands, each once, is a product: it gives the scene its name, and its other images
 * are previews and masks, unless they have another date.
 */
final class ImageGroups {
  /**
   * The scenes, in the order of their first files.
   *
   * @param passedOver images that belong to no scene
   */
  record Result(List<SceneInput> inputs, List<Path> passedOver) {}

  private record Image(Path path, String name, BandNames.@Nullable Word word) {
    static Image of(Path path) {
      String name = ProductName.of(path.getName());
      return new Image(path, name, BandNames.within(name).orElse(null));
    }

    /** Returns the name without its band. */
    String stem() {
      return word == null
          ? name
          : Stream.of(word.before(), word.after())
              .map(part -> StringUtils.strip(part, "_.- "))
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining("_"));
    }

    boolean is(String ending) {
      return path.getName().matches("(?is).*\\." + ending);
    }

    boolean isSpectral() {
      return word != null && word.band().isSpectral();
    }

    boolean endsInSentinelBand() {
      return word != null
          && word.after().isEmpty()
          && word.band().sensor().equals(Sensor.SENTINEL_2);
    }
  }

  private ImageGroups() {}

  static boolean isImage(String name) {
    return name.matches("(?is)[^.].*\\.(tiff?|jp2|vrt|hdr)");
  }

  /**
   * Tells whether an image only repeats others of its folder: a VRT of them, or the original of a
   * GeoTIFF.
   */
  private static boolean isRepeat(Image image, List<Image> all) {
    return image.is("vrt")
        ? !all.stream().allMatch(other -> other.is("vrt"))
        : !image.is("tiff?")
            && all.stream().anyMatch(other -> other.is("tiff?") && other.name.equals(image.name));
  }

  static boolean isGlob(SceneInput input) {
    return input.images().size() > 1 && isImage(input.path().getName());
  }

  /**
   * Sorts images.
   *
   * @param whole true if these are all images of {@code folder}, and of its folders for each
   *     resolution
   */
  static Result of(Storage storage, Path folder, List<Path> paths, boolean whole) {
    List<Image> all = paths.stream().map(Image::of).toList();
    List<Image> images =
        withStacksApart(
            storage, all.stream().filter(image -> !whole || !isRepeat(image, all)).toList(), whole);
    Set<String> product = whole ? product(images) : Set.of();
    Optional<LocalDate> date =
        images.stream()
            .filter(image -> product.contains(key(image)))
            .flatMap(image -> Dates.within(image.name).stream())
            .findFirst();
    Map<String, List<Image>> groups = new LinkedHashMap<>();
    List<Path> passedOver =
        new ArrayList<>(ListUtils.subtract(paths, images.stream().map(Image::path).toList()));
    for (Image image : images) {
      if (product.contains(key(image)) && image.word != null) {
        groups.computeIfAbsent("", unused -> new ArrayList<>()).add(image);
      } else if (!product.isEmpty()
          && (date.isEmpty() || Dates.within(image.name).orElse(date.get()).equals(date.get()))) {
        passedOver.add(image.path);
      } else {
        groups.computeIfAbsent(key(image), unused -> new ArrayList<>()).add(image);
      }
    }
    List<SceneInput> inputs = new ArrayList<>();
    groups.forEach(
        (key, group) -> {
          if (group.stream().allMatch(image -> image.word == null)) {
            group.forEach(image -> inputs.add(input(folder, List.of(image), false)));
          } else {
            inputs.add(input(folder, group, whole && key.isEmpty()));
          }
        });
    return new Result(inputs, passedOver);
  }

  /**
   * Takes the band's word from each stack that it would join to other files, or let hide them. The
   * names of red and near infrared, or of three bands, leave no doubt, which spares most requests.
   */
  private static List<Image> withStacksApart(Storage storage, List<Image> images, boolean whole) {
    Set<String> product = whole && images.size() > 1 ? product(images) : Set.of();
    Set<Image> stacks = new HashSet<>();
    images.stream()
        .collect(Collectors.groupingBy(ImageGroups::key))
        .forEach(
            (key, group) -> {
              List<Image> spectral = group.stream().filter(Image::isSpectral).toList();
              List<String> bands =
                  spectral.stream()
                      .map(image -> requireNonNull(image.word).band().commonName())
                      .toList();
              if ((group.size() > 1 || product.contains(key))
                  && bands.size() < 3
                  && !bands.containsAll(List.of("red", "nir"))) {
                boolean lone = group.stream().filter(image -> image.word != null).count() == 1;
                spectral.stream()
                    .filter(image -> isStack(storage, image.path, lone))
                    .forEach(stacks::add);
              }
            });
    return images.stream()
        .map(image -> stacks.contains(image) ? new Image(image.path, image.name, null) : image)
        .toList();
  }

  /** Channels without names are one band's dates, unless no other file is named like a band. */
  private static boolean isStack(Storage storage, Path path, boolean lone) {
    try (ImageFile file = ImageFile.open(storage, new FileLocation(path, null))) {
      List<String> names =
          IntStream.range(0, file.stored().layout().channels() - (file.hasAlpha() ? 1 : 0))
              .mapToObj(
                  channel -> file.metadata().text(channel, ImageMetadata.DESCRIPTION).orElse(""))
              .toList();
      Sensor sensor = Sensor.ofFile(path.getName(), names);
      return names.stream().allMatch(name -> name.matches("|b\\d+"))
          ? lone && names.size() > 1
          : names.stream()
                  .flatMap(name -> BandNames.described(name, sensor).stream())
                  .distinct()
                  .count()
              > 1;
    } catch (BadInputException e) {
      // It fails later, on its own.
      return false;
    }
  }

  private static String key(Image image) {
    return image.stem().toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]+", "_");
  }

  /** Returns the keys of the files that make the folder a product, if it is one. */
  private static Set<String> product(List<Image> images) {
    List<Image> own = images.stream().filter(Image::endsInSentinelBand).toList();
    List<BandNames.Word> words = own.stream().map(image -> requireNonNull(image.word)).toList();
    boolean one =
        words.stream().anyMatch(word -> word.band().isSpectral())
            && words.stream().map(word -> word.band().name() + word.metres()).distinct().count()
                == words.size()
            && own.stream().flatMap(image -> Dates.within(image.name).stream()).distinct().count()
                <= 1;
    return one ? own.stream().map(ImageGroups::key).collect(Collectors.toSet()) : Set.of();
  }

  private static SceneInput input(Path folder, List<Image> group, boolean isFolder) {
    List<Path> files = group.stream().map(Image::path).toList();
    Image first =
        group.stream().filter(image -> image.word == null).findFirst().orElse(group.get(0));
    if (isFolder) {
      return new SceneInput(ProductName.of(folder.getName()), folder, files);
    } else if (group.size() == 1) {
      return new SceneInput(first.name, first.path, files);
    }
    String ending = first.path.getName().substring(first.name.length());
    String glob =
        first.word == null
            ? quoted(first.name) + "*" + ending
            : quoted(first.word.before()) + "*" + quoted(first.word.after()) + ending;
    return new SceneInput(
        StringUtils.defaultIfEmpty(first.stem(), folder.getName()),
        Storage.child(first.path.getParent(), glob),
        files);
  }

  private static String quoted(String literal) {
    return literal.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }
}
