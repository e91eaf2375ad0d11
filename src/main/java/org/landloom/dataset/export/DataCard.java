package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Product;
import org.landloom.dataset.archive.Recipe;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.Edition;
import org.landloom.run.Text;
import org.landloom.scene.sensor.Sensor;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;

/**
 * What an export is made of, for people and for programs. It holds no date of its own making, so
 * that the same archive gives the same bytes.
 *
 * @param notes what a loader must know; null for nothing
 * @param patches by split, as the format's loaders see them
 * @param flaggedPatches by split, those of reBEN's second table; null for a format without one
 * @param classes by label of CORINE, then by split
 * @param layers the classes that occur in each of the user's layers; null without such layers
 * @param mask null unless there are masks
 * @param bands over the valid pixels of the training split
 */
record DataCard(
    String values,
    @Nullable List<String> notes,
    List<String> credit,
    ExportSettings export,
    Recipe settings,
    List<Edition> references,
    SortedMap<String, Long> patches,
    @Nullable SortedMap<String, Long> flaggedPatches,
    SortedMap<String, SortedMap<String, Long>> classes,
    @Nullable Map<String, List<ClassCount>> layers,
    @Nullable MaskFigures mask,
    SortedMap<String, BandFigures> bands,
    SortedMap<String, Product.Source> products) {
  static final String JSON = "data-card.json";
  static final String MARKDOWN = "README.md";

  private static final List<String> SPLITS =
      ListUtils.union(SplitRule.NAMES, List.of(Tally.NO_SPLIT));

  record BandFigures(double mean, double standardDeviation) {}

  /** A class, with the patches of each split that have it as a label. */
  record ClassCount(String code, String name, SortedMap<String, Long> patches) {}

  /** What training code asks about masks. */
  record MaskFigures(String layer, int classes, int ignoreIndex) {}

  static DataCard of(Archive archive, ExportContext context, Tally tally, List<String> notes) {
    ExportSettings export = context.settings();
    Masks masks = context.masks();
    Map<String, List<ClassCount>> layers = new LinkedHashMap<>();
    context.schema().own().forEach(layer -> layers.put(layer.name(), counts(layer, tally)));
    Manifest manifest = archive.manifest();
    SortedMap<String, BandFigures> bands = new TreeMap<>();
    tally
        .training()
        .forEach(
            (band, pixels) ->
                bands.put(band, new BandFigures(pixels.mean(), pixels.standardDeviation())));
    bands.values().removeIf(band -> !Double.isFinite(band.mean + band.standardDeviation));
    SortedMap<String, Product.Source> products = new TreeMap<>();
    manifest
        .done()
        .forEach(product -> products.put(product.productId(), requireNonNull(product.source())));
    products.keySet().retainAll(tally.products());
    return new DataCard(
        export.values(context.bands().names()),
        notes.isEmpty() ? null : notes,
        manifest.credit(),
        export,
        manifest.settings().withSplit(archive.split()),
        manifest.references(),
        tally.patches(),
        export.format().hasTwoTables() ? tally.flagged() : null,
        tally.classes(),
        layers.isEmpty() ? null : layers,
        masks == null
            ? null
            : new MaskFigures(masks.layer().name(), masks.classes().size(), masks.ignoreIndex()),
        bands,
        products);
  }

  private static List<ClassCount> counts(LabelLayer layer, Tally tally) {
    Map<String, SortedMap<String, Long>> codes =
        tally.layers().getOrDefault(layer.name(), new TreeMap<>());
    return Masks.classesOf(layer).stream()
        .filter(row -> codes.containsKey(row.code()))
        .map(row -> new ClassCount(row.code(), row.name(), requireNonNull(codes.get(row.code()))))
        .toList();
  }

  String id() {
    return "landloom-" + Checksum.ofText(Json.line(this)).substring(0, 12);
  }

  List<Sensor> sensors() {
    return products.values().stream().map(Product.Source::sensorRow).distinct().toList();
  }

  String title() {
    String named =
        sensors().stream()
            .filter(Sensor::isKnown)
            .map(Sensor::name)
            .collect(Collectors.joining(", "));
    return StringUtils.capitalize(
        StringUtils.normalizeSpace(
            (hasCorine() || layers != null ? "Labelled " : "") + named + " patches"));
  }

  String description() {
    return values + " " + String.join(" ", credit);
  }

  private boolean hasCorine() {
    return references.stream().anyMatch(edition -> edition.name().equals(LabelLayer.CORINE.name()));
  }

  String toMarkdown() {
    StringBuilder text =
        new StringBuilder("# Data card\n\nPatches of " + settings.size() + " m in the format ");
    text.append(export.format()).append(", made by landloom. ").append(values);
    if (notes != null) {
      text.append("\n\n").append(String.join(" ", notes));
    }
    text.append("\n\n## Sources\n\n");
    credit.forEach(line -> text.append("- ").append(line).append('\n'));
    table(
        text.append('\n'),
        List.of("Input", "Name"),
        Stream.concat(
            references.stream().map(edition -> List.of(edition.name(), edition.file())),
            products.keySet().stream().map(id -> List.of("product", id))));
    appendClasses(text);
    table(
        text.append("\n## Bands, over the training split\n\n"),
        List.of("Band", "Mean", "Standard deviation"),
        bands.entrySet().stream()
            .map(
                band ->
                    List.of(
                        band.getKey(),
                        figure(band.getValue().mean()),
                        figure(band.getValue().standardDeviation()))));
    table(
        text.append("\n## Settings\n\n"),
        List.of("Setting", "Value"),
        Stream.concat(
                settings.asSettings().entrySet().stream(),
                Recipe.flatten("export", export).entrySet().stream())
            .map(setting -> List.of(setting.getKey(), setting.getValue())));
    return text.toString();
  }

  private void appendClasses(StringBuilder text) {
    List<List<String>> rows = new ArrayList<>();
    boolean hidden =
        export.format().hidesFlagged() && flaggedPatches != null && !flaggedPatches.isEmpty();
    rows.add(row(patches, hidden ? "Patches in " + MetadataTables.CLEAN : "All patches"));
    classes.forEach((label, bySplit) -> rows.add(row(bySplit, label)));
    if (flaggedPatches != null && !flaggedPatches.isEmpty()) {
      rows.add(
          row(
              flaggedPatches,
              hidden
                  ? "Further patches, in the second table"
                  : "Those of all in the second table"));
    }
    text.append(
            hasCorine()
                ? "\n"
                    + "## Classes\n\n"
                    + "Labels come from overlaying the land cover polygons; nobody checked them"
                    + " against the images. "
                : "\n## Patches\n\n")
        .append("Patches on a border between splits are unassigned.\n\n");
    table(text, header(hasCorine() ? "Class" : "Patches"), rows.stream());
    if (layers != null) {
      layers.forEach(
          (layer, counts) ->
              table(
                  text.append("\n## Classes of the layer ")
                      .append(layer)
                      .append("\n\nA patch counts for each class that is among its labels.\n\n"),
                  header("Class", "Code"),
                  counts.stream().map(count -> row(count.patches, count.name, count.code))));
    }
  }

  private static List<String> header(String... first) {
    return Stream.concat(Stream.of(first), SPLITS.stream()).toList();
  }

  private static List<String> row(Map<String, Long> bySplit, String... first) {
    return Stream.concat(
            Stream.of(first),
            SPLITS.stream().map(split -> Text.count(bySplit.getOrDefault(split, 0L))))
        .toList();
  }

  private static String figure(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  private static void table(StringBuilder text, List<String> header, Stream<List<String>> rows) {
    Function<List<String>, String> line =
        cells ->
            cells.stream()
                .map(
                    cell ->
                        Text.printable(cell)
                            .replaceAll("[\\\\`*\\[\\]<>|&~]|(?<!\\p{Alnum})_", "\\\\$0"))
                .collect(Collectors.joining(" | ", "| ", " |\n"));
    text.append(line.apply(header)).append("|---".repeat(header.size())).append("|\n");
    rows.map(line).forEachOrdered(text::append);
  }
}
