package org.landloom.dataset.report;

import static org.landloom.page.Html.card;
import static org.landloom.page.Html.row;
import static org.landloom.page.Html.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Product;
import org.landloom.page.Html;
import org.landloom.run.Text;

/**
 * Lays out the report.
 *
 * @param pictures the gallery's markup, by patch id
 */
record ReportPage(Archive archive, Survey survey, Map<String, String> pictures) {
  private static final int MAX_FAILURES = 100;
  private static final int MAX_LEGEND = 15;
  private static final List<String> SPLITS =
      List.of("train", "validation", "test", "none: on a border");
  private static final List<String> SPLIT_COLOURS =
      List.of("#3b7ea1", "#f0b429", "#c8452d", "#b9bec4");
  private static final List<String> STEPS =
      List.of("up to 10%", "up to 50%", "up to 90%", "over 90%", "unknown");
  private static final List<String> CLOUD_COLOURS =
      List.of("#1b5e8c", "#4f93bd", "#93bfd9", "#d2e4ef", "#ffffff", "#8a9096");
  private static final List<String> SHADOW_COLOURS =
      List.of("#f3e3b5", "#c9a98c", "#96728a", "#5d4370", "#241a38", "#8a9096");

  Html render() {
    Manifest manifest = archive.manifest();
    String name = archive.root().getName();
    Html body =
        Html.of(
            """
            <h1>%s</h1>
            <p>%s of %s m from %s. %s</p>
            %s
            %s
            %s
            <h2>Patches</h2>
            <div class="cards">%s</div>
            <footer>%s</footer>\
            """,
            name,
            Text.count(manifest.patches(), "patch"),
            manifest.settings().size(),
            Text.count(manifest.done().size(), "product"),
            manifest.patches() == 0 ? "" : survey.maps.frame().caption(),
            maps(),
            new Gallery(survey, pictures).render(),
            new ClassTables(survey, manifest.settings().size()).render(),
            Html.join(Stream.of(drops(), countries(), settings(), failures())),
            String.join(" ", manifest.credit()));
    return Html.page(name + " - landloom", body);
  }

  /** The maps of up to two layers share a row with the others. */
  private Html maps() {
    List<ShownLayer> layers = survey.layers();
    Html classes =
        Html.join(
            IntStream.range(0, layers.size())
                .mapToObj(
                    i ->
                        map(
                            "Main class: " + layers.get(i).title(),
                            Survey.LAYERS + i,
                            layers.get(i)::name,
                            layers.get(i)::colour)));
    Html others =
        Html.join(
            Stream.of(
                map("Split", Survey.SPLIT, SPLITS::get, SPLIT_COLOURS::get),
                map("Cloud", Survey.CLOUD, step -> step(step, "cloud"), CLOUD_COLOURS::get),
                map("Shadow", Survey.SHADOW, step -> step(step, "shadow"), SHADOW_COLOURS::get)));
    Stream<Html> rows =
        layers.size() > 2
            ? Stream.of(classes, others)
            : Stream.of(Html.of("%s%s", classes, others));
    return Html.join(rows.map(cards -> Html.of("<div class=\"cards maps\">%s</div>", cards)));
  }

  private static String step(int step, String of) {
    return step == 0 ? "no " + of : STEPS.get(step - 1);
  }

  private Html map(String title, int theme, IntFunction<String> name, IntFunction<String> colour) {
    Map<Integer, Long> counts = survey.maps.counts(theme);
    List<Integer> values =
        counts.keySet().stream().sorted(Comparator.comparing(counts::get).reversed()).toList();
    List<Integer> rest = values.stream().skip(MAX_LEGEND).toList();
    List<Html> legend = new ArrayList<>();
    values.stream()
        .limit(MAX_LEGEND)
        .sorted()
        .forEach(
            value ->
                legend.add(
                    row(
                        Html.swatch(colour.apply(value), name.apply(value)),
                        Text.count(counts.getOrDefault(value, 0L)))));
    if (!rest.isEmpty()) {
      legend.add(
          row(
              Text.count(rest.size()) + " more",
              Text.count(rest.stream().mapToLong(value -> counts.getOrDefault(value, 0L)).sum())));
    }
    Html picture = Html.image("png", survey.maps.draw(theme, colour), "map: " + title);
    return card(title, Html.of("%s%s", picture, table(legend.stream())));
  }

  private Html drops() {
    List<Html> rows = new ArrayList<>();
    rows.add(row("kept", Text.count(archive.manifest().patches())));
    if (survey.layers().stream().anyMatch(ShownLayer::own)) {
      long negatives = survey.negatives.values().stream().mapToLong(Long::longValue).sum();
      rows.add(part(1, "unlabelled negatives", negatives));
      survey.negatives.forEach((split, count) -> rows.add(part(2, SPLITS.get(split), count)));
    }
    SortedMap<DropReason, Long> dropped = Product.dropped(archive.manifest().products());
    rows.add(
        row("dropped", Text.count(dropped.values().stream().mapToLong(Long::longValue).sum())));
    dropped.forEach((reason, count) -> rows.add(part(1, reason.description(), count)));
    return card("Kept and dropped", table(rows.stream()));
  }

  private static Html part(int depth, String name, long count) {
    return row(
        Html.of("<span style=\"margin-left:%sem\">%s</span>", depth, name), Text.count(count));
  }

  private Html countries() {
    return card(
        "Countries",
        table(
            survey.countries.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(
                    entry ->
                        row(
                            entry.getKey().isEmpty() ? "no country" : entry.getKey(),
                            Text.count(entry.getValue())))));
  }

  private Html settings() {
    Manifest manifest = archive.manifest();
    return card(
        "Made with",
        table(
            Stream.concat(
                manifest.references().stream().map(edition -> row(edition.name(), edition.file())),
                manifest.settings().withSplit(archive.split()).asSettings().entrySet().stream()
                    .map(entry -> row(entry.getKey(), entry.getValue())))));
  }

  private Html failures() {
    List<Product> failed =
        archive.manifest().products().stream().filter(product -> !product.isDone()).toList();
    return failed.isEmpty()
        ? Html.text("")
        : card(
            Text.count(failed.size(), "failed product"),
            Html.of(
                "<div class=\"words\">%s</div>",
                table(
                    failed.stream()
                        .limit(MAX_FAILURES)
                        .map(
                            product ->
                                row(product.productId(), String.valueOf(product.error()))))));
  }
}
