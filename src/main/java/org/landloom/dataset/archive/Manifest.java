package org.landloom.dataset.archive;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.Edition;
import org.landloom.run.BadInputException;
import org.landloom.run.Text;
import org.landloom.scene.ProductName;
import org.landloom.scene.sensor.BandNames;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/**
 * The content of {@code manifest.json}. Only the files that it lists are part of the archive, so
 * replacing it is what commits a product.
 *
 * @param layers the user's own label layers; null for none
 * @param columns those that {@code patches} stores beyond the first release's and the layers'; null
 *     for none. That release drops this when it extends an archive, as its files lack them.
 * @param products sorted by id
 */
public record Manifest(
    int formatVersion,
    Recipe settings,
    List<Edition> references,
    @Nullable List<StoredLayer> layers,
    @Nullable List<String> columns,
    List<Product> products) {
  /** The newest format that this release reads. An archive that uses nothing new stays format 1. */
  public static final int FORMAT_VERSION = 2;

  static final String FILE = "manifest.json";

  /** Returns the manifest of an archive without products. */
  public static Manifest empty(Recipe settings, List<Edition> references, List<LabelLayer> given) {
    List<StoredLayer> own = stored(given);
    return new Manifest(
        settings.fitsFormat1() && own.isEmpty() ? 1 : 2,
        settings,
        references,
        own.isEmpty() ? null : own,
        List.of(ArchiveSchema.SHADOW),
        List.of());
  }

  private static List<StoredLayer> stored(List<LabelLayer> given) {
    return given.stream().filter(LabelLayer::isOwn).map(StoredLayer::of).toList();
  }

  private List<StoredLayer> storedLayers() {
    return requireNonNullElse(layers, List.of());
  }

  private Optional<StoredLayer> layer(String name) {
    return storedLayers().stream().filter(layer -> layer.name().equals(name)).findFirst();
  }

  /** Returns the user's own layers, each with its classes. */
  public List<LabelLayer> ownLayers() {
    return storedLayers().stream().map(StoredLayer::toLayer).toList();
  }

  /** Returns the layers that have class maps: the user's own, and then CORINE if it was given. */
  public List<LabelLayer> mappedLayers() {
    return has(LabelLayer.CORINE)
        ? ListUtils.union(ownLayers(), List.of(LabelLayer.CORINE))
        : ownLayers();
  }

  boolean stores(String column) {
    return columns != null && columns.contains(column);
  }

  /** Returns this with further classes of a layer. */
  Manifest withClasses(String name, Collection<ClassTable.Row> classes) {
    return layers == null
        ? this
        : new Manifest(
            formatVersion,
            settings,
            references,
            layers.stream()
                .map(layer -> layer.name().equals(name) ? layer.with(classes) : layer)
                .toList(),
            columns,
            products);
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
    JsonNode json = Json.parse(shown, text, JsonNode.class);
    int version = json.path("format_version").asInt();
    if (version > FORMAT_VERSION) {
      throw new BadInputException(
          "%s is an archive of format %s, and this landloom reads up to format %s. Upgrade landloom."
              .formatted(Storage.display(root), version, FORMAT_VERSION));
    }
    if (json.get("settings") instanceof ObjectNode stored) {
      stored.setAll(Recipe.completed(stored));
    }
    Manifest manifest = version < 1 ? null : Json.parse(shown, json.toString(), Manifest.class);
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
        && storedLayers().stream().allMatch(StoredLayer::isComplete)
        && products != null
        && products.stream()
            .allMatch(
                product ->
                    product.productId() != null
                        && product.patchesDropped() != null
                        && (!product.isDone()
                            || (product.source() != null
                                && product.source().bands() != null
                                && product.source().bands().keySet().stream()
                                    .allMatch(band -> BandNames.column(band).isPresent())))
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

  /** Returns what the metadata of the products in the archive says. */
  public List<Product.Source> sources() {
    return done().stream().map(product -> requireNonNull(product.source())).toList();
  }

  /** Returns the credit that the sources ask for. */
  public List<String> credit() {
    if (!done().isEmpty()
        && done().stream()
            .allMatch(product -> product.productId().contains(ProductName.NO_ORBIT))) {
      return List.of("Synthetic data: it shows no real place.");
    }
    Map<String, SortedSet<String>> years = new LinkedHashMap<>();
    for (Product.Source source : sources()) {
      years
          .computeIfAbsent(source.sensorRow().credit(), unused -> new TreeSet<>())
          .addAll(
              Stream.ofNullable(source.sensingTime())
                  .map(time -> " " + time.substring(0, 4))
                  .toList());
    }
    List<String> lines = new ArrayList<>();
    years.forEach((credit, own) -> lines.add(credit.replace("{years}", String.join(",", own))));
    long subtracted = sources().stream().filter(source -> "DOS1".equals(source.level())).count();
    if (subtracted > 0) {
      lines.add(
          "Corrected by dark-object subtraction (DOS1), not by Sen2Cor, and without a scene"
              + " classification: "
              + Text.count(subtracted, "product")
              + ".");
    }
    LabelLayer.BUILT_IN.stream().filter(this::has).forEach(layer -> lines.add(layer.credit()));
    storedLayers().forEach(layer -> lines.add(layer.credit()));
    return lines.stream().filter(line -> !line.isEmpty()).distinct().toList();
  }

  /** Tells whether the archive was made with a layer. */
  public boolean has(LabelLayer layer) {
    return reference(layer.name()).isPresent();
  }

  /** Returns the files of all products. */
  public List<StoredFile> files() {
    return products.stream().flatMap(product -> product.files().stream()).toList();
  }

  /** Returns this with a product added, in place of an earlier failure of it. */
  Manifest with(Product product) {
    List<Product> changed = new ArrayList<>(products);
    changed.removeIf(
        failed ->
            !failed.isDone()
                && ((product.isDone() && failed.productId().equals(product.productId()))
                    || failed.path().equals(product.path())));
    changed.add(product);
    changed.sort(Comparator.comparing(Product::productId).thenComparing(Product::path));
    boolean old = product.source() == null || product.source().fitsFormat1();
    return new Manifest(old ? formatVersion : 2, settings, references, layers, columns, changed);
  }

  /**
   * Returns this with the checksums that an older release did not take of the same references, and
   * with the classes of added tiles.
   */
  Manifest withChecksumsOf(Manifest wanted) {
    List<Edition> checked =
        references.stream()
            .map(
                edition ->
                    wanted.reference(edition.name()).map(edition::withChecksumOf).orElse(edition))
            .toList();
    Manifest all =
        new Manifest(
            formatVersion,
            settings,
            checked,
            layers,
            done().isEmpty() ? wanted.columns : columns,
            products);
    for (StoredLayer layer : wanted.storedLayers()) {
      all = all.withClasses(layer.name(), layer.classes());
    }
    return all;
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
              } else {
                layer(name)
                    .flatMap(own -> wanted.layer(name).flatMap(own::difference))
                    .ifPresent(differences::add);
              }
            });
    return differences;
  }

  /**
   * Returns the edition of corine, nuts, area or a user's layer, if the archive was made with one.
   */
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
