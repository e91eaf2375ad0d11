package org.landloom.dataset.archive;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.grid.Crs;
import org.landloom.label.reference.Edition;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.scene.ProductName;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/**
 * The content of {@code manifest.json}. Only the files that it lists are part of the archive, so
 * replacing it is what commits a product.
 *
 * @param products sorted by id
 */
public record Manifest(
    int formatVersion, Recipe settings, List<Edition> references, List<Product> products) {
  /** The format that this release writes, and the newest that it reads. */
  public static final int FORMAT_VERSION = 1;

  static final String FILE = "manifest.json";

  /** Returns the manifest of an archive without products. */
  public static Manifest empty(Recipe settings, List<Edition> references) {
    return new Manifest(FORMAT_VERSION, settings, references, List.of());
  }

  /** Reads the manifest in a folder, if it has one. */
  static Optional<Manifest> read(Storage storage, Path root) {
    Path file = new Path(root, FILE);
    if (storage.status(root).filter(FileStatus::isDirectory).isEmpty()
        || storage.fileOrSpare(file).isEmpty()) {
      return Optional.empty();
    }
    String shown = Storage.display(file);
    String text = storage.readText(storage.fileOrSpare(file).orElse(file));
    // The version first: a newer format need not fit these records.
    int version = Json.parse(shown, text, JsonNode.class).path("format_version").asInt();
    if (version > FORMAT_VERSION) {
      throw new BadInputException(
          "%s is an archive of format %s, and this landloom reads up to format %s. Upgrade landloom."
              .formatted(Storage.display(root), version, FORMAT_VERSION));
    }
    Manifest manifest = version < 1 ? null : Json.parse(shown, text, Manifest.class);
    if (manifest == null || !manifest.isComplete()) {
      throw new BadInputException(
          shown + " is damaged, or not the manifest of a landloom archive. Check the path.");
    }
    return Optional.of(manifest);
  }

  private boolean isComplete() {
    return settings != null
        && settings.split() != null
        && references != null
        && products != null
        && products.stream()
            .allMatch(
                product ->
                    product.productId() != null
                        && product.patchesDropped() != null
                        && product.files() != null
                        && product.files().stream()
                            .allMatch(file -> ArchiveLayout.isTableFile(file.path())));
  }

  /** Returns the products whose patches are in the archive. */
  public List<Product> done() {
    return products.stream().filter(Product::isDone).toList();
  }

  /** Returns the number of patches. */
  public long patches() {
    return products.stream().mapToLong(Product::patchesKept).sum();
  }

  /** Returns the credit that the sources ask for. */
  public List<String> credit() {
    String years =
        done().stream()
            .flatMap(product -> Stream.ofNullable(requireNonNull(product.source()).sensingTime()))
            .map(time -> " " + time.substring(0, 4))
            .distinct()
            .sorted()
            .collect(Collectors.joining(","));
    if (!done().isEmpty()
        && done().stream()
            .allMatch(product -> product.productId().contains(ProductName.NO_ORBIT))) {
      return List.of("Synthetic data: it shows no real place.");
    }
    List<String> lines =
        new ArrayList<>(List.of("Contains modified Copernicus Sentinel data" + years + "."));
    long subtracted =
        done().stream()
            .filter(product -> "DOS1".equals(requireNonNull(product.source()).level()))
            .count();
    if (subtracted > 0) {
      lines.add(
          "Corrected by dark-object subtraction (DOS1), not by Sen2Cor, and without a scene"
              + " classification: "
              + Text.count(subtracted, "product")
              + ".");
    }
    reference("corine")
        .ifPresent(
            edition ->
                lines.add(
                    "CORINE Land Cover: Copernicus Land Monitoring Service, European Environment"
                        + " Agency."));
    reference("nuts")
        .ifPresent(
            edition ->
                lines.add(
                    "NUTS regions: Eurostat GISCO, © EuroGeographics, for non-commercial use."));
    return lines;
  }

  /** Returns the files of all products. */
  public List<StoredFile> files() {
    return products.stream().flatMap(product -> product.files().stream()).toList();
  }

  /** Returns this with a product added, in place of an earlier failure of it. */
  Manifest with(Product product) {
    List<Product> changed = new ArrayList<>(products);
    changed.removeIf(
        old ->
            !old.isDone()
                && ((product.isDone() && old.productId().equals(product.productId()))
                    || old.path().equals(product.path())));
    changed.add(product);
    changed.sort(Comparator.comparing(Product::productId).thenComparing(Product::path));
    return new Manifest(formatVersion, settings, references, changed);
  }

  /** Says how the settings and references of {@code wanted} differ from these. */
  List<String> differences(Manifest wanted) {
    List<String> differences = new ArrayList<>(settings.differences(wanted.settings));
    Stream.concat(references.stream(), wanted.references.stream())
        .map(Edition::name)
        .distinct()
        .forEach(
            name -> {
              Optional<Edition> there = reference(name);
              Optional<Edition> here = wanted.reference(name);
              if (there.isEmpty() || here.isEmpty() || !there.get().hasSameContent(here.get())) {
                differences.add(
                    "%s is %s there and %s here".formatted(name, shown(there), shown(here)));
              }
            });
    return differences;
  }

  /** Returns the edition of corine, nuts or area, if the archive was made with one. */
  public Optional<Edition> reference(String name) {
    return references.stream().filter(edition -> edition.name().equals(name)).findFirst();
  }

  private static String shown(Optional<Edition> edition) {
    return edition
        .map(
            e ->
                Stream.of(e.layer(), e.field(), new Crs(e.crs()).toString(), e.shownContent())
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(", ", e.file() + " (", ")")))
        .orElse("not given");
  }
}
