package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Product;
import org.landloom.dataset.archive.Recipe;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.label.reference.Edition;
import org.landloom.run.Text;

/**
 * What an export is made of, for people and for programs. It holds no date of its own making, so
 * that the same archive gives the same bytes.
 *
 * @param patches by split
 * @param classes by label, then by split
 * @param bands over the valid pixels of the training split
 */
record DataCard(
    String values,
    List<String> credit,
    ExportSettings export,
    Recipe settings,
    List<Edition> references,
    SortedMap<String, Long> patches,
    SortedMap<String, SortedMap<String, Long>> classes,
    SortedMap<String, BandFigures> bands,
    SortedMap<String, Product.Source> products) {
  static final String JSON = "data-card.json";
  static final String MARKDOWN = "README.md";

  record BandFigures(double mean, double standardDeviation) {}

  static DataCard of(Archive archive, ExportSettings export, Tally tally) {
    Manifest manifest = archive.manifest();
    SortedMap<String, BandFigures> bands = new TreeMap<>();
    tally
        .training()
        .forEach(
            (band, pixels) ->
                bands.put(band, new BandFigures(pixels.mean(), pixels.standardDeviation())));
    SortedMap<String, Product.Source> products = new TreeMap<>();
    manifest
        .done()
        .forEach(product -> products.put(product.productId(), requireNonNull(product.source())));
    products.keySet().retainAll(tally.products());
    return new DataCard(
        export.values(),
        manifest.credit(),
        export,
        manifest.settings().withSplit(archive.split()),
        manifest.references(),
        tally.patches(),
        tally.classes(),
        bands,
        products);
  }

  String toMarkdown() {
    List<String> splits =
        Stream.concat(SplitRule.NAMES.stream(), Stream.of(Tally.NO_SPLIT)).toList();
    BiFunction<String, Map<String, Long>, List<String>> counts =
        (name, bySplit) ->
            Stream.concat(
                    Stream.of(name),
                    splits.stream().map(split -> Text.count(bySplit.getOrDefault(split, 0L))))
                .toList();
    StringBuilder text =
        new StringBuilder("# Data card\n\nPatches of " + settings.size() + " m in the format ");
    text.append(export.format())
        .append(", made by landloom. ")
        .append(values)
        .append("\n\n## Sources\n\n");
    credit.forEach(line -> text.append("- ").append(line).append('\n'));
    table(
        text.append('\n'),
        List.of("Input", "Name"),
        Stream.concat(
            references.stream().map(edition -> List.of(edition.name(), edition.file())),
            products.keySet().stream().map(id -> List.of("product", id))));
    table(
        text.append(
                "\n"
                    + "## Classes\n\n"
                    + "Labels come from overlaying the land cover polygons; nobody checked them"
                    + " against the images.")
            .append(" Patches on a border between splits are unassigned.\n\n"),
        Stream.concat(Stream.of("Class"), splits.stream()).toList(),
        Stream.concat(
            Stream.of(counts.apply("All patches", patches)),
            classes.entrySet().stream()
                .map(entry -> counts.apply(entry.getKey(), entry.getValue()))));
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
