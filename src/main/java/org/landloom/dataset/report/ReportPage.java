package org.landloom.dataset.report;

import static org.landloom.page.Html.card;
import static org.landloom.page.Html.header;
import static org.landloom.page.Html.row;
import static org.landloom.page.Html.table;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Product;
import org.landloom.label.legend.Legend;
import org.landloom.page.Html;
import org.landloom.run.Text;

/**
 * Lays out the report.
 *
 * @param pictures the gallery's markup, by patch id
 */
record ReportPage(Archive archive, Survey survey, Map<String, String> pictures) {
  private static final int MAX_FAILURES = 100;
  private static final List<String> SPLITS =
      List.of("train", "validation", "test", "none: on a border");
  private static final List<String> SPLIT_COLOURS =
      List.of("#3b7ea1", "#f0b429", "#c8452d", "#b9bec4");
  private static final List<String> CLOUDS =
      List.of("no cloud", "up to 10%", "up to 50%", "up to 90%", "over 90%", "unknown");
  private static final List<String> CLOUD_COLOURS =
      List.of("#1b5e8c", "#4f93bd", "#93bfd9", "#d2e4ef", "#ffffff", "#8a9096");

  Html render() {
    Manifest manifest = archive.manifest();
    String name = archive.root().getName();
    Html body =
        Html.of(
            """
            <h1>%s</h1>
            <p>%s of %s m from %s. %s</p>
            <div class="cards">%s</div>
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
            manifest.patches() == 0 ? "" : survey.frame().caption(),
            maps(),
            gallery(),
            classes(),
            Html.join(Stream.of(drops(), countries(), settings(), failures())),
            String.join(" ", manifest.credit()));
    return Html.page(name + " - landloom", body);
  }

  private Html maps() {
    IntFunction<String> className =
        code ->
            Legend.CORINE
                .find(Integer.toString(code))
                .map(Legend.Entry::name)
                .orElse("no land cover");
    return Html.join(
        Stream.of(
            map(
                "Main class",
                Survey.Look::corineCode,
                survey.mainClasses,
                className,
                Thumbnails::colour),
            map("Split", Survey.Look::split, survey.splits, SPLITS::get, SPLIT_COLOURS::get),
            map("Cloud", Survey.Look::cloud, survey.clouds, CLOUDS::get, CLOUD_COLOURS::get)));
  }

  private Html map(
      String title,
      ToIntFunction<Survey.Look> key,
      Map<Integer, Long> counts,
      IntFunction<String> name,
      IntFunction<String> colour) {
    Html legend =
        table(
            counts.entrySet().stream()
                .map(
                    entry ->
                        row(
                            Html.swatch(colour.apply(entry.getKey()), name.apply(entry.getKey())),
                            Text.count(entry.getValue()))));
    Html picture =
        Html.image("png", survey.draw(look -> colour.apply(key.applyAsInt(look))), "map: " + title);
    return card(title, Html.of("%s%s", picture, legend));
  }

  private Html gallery() {
    List<String> labels = survey.labels();
    Stream<Html> figures =
        survey.examples().stream()
            .map(
                example ->
                    Html.of(
                        "<figure"
                            + " data-classes=\"%s\">%s<figcaption><code>%s</code>%s</figcaption></figure>",
                        example.labels().stream()
                            .map(label -> Integer.toString(labels.indexOf(label)))
                            .collect(Collectors.joining(" ")),
                        new Html(pictures.getOrDefault(example.patchId(), "")),
                        example.patchId(),
                        String.join(" · ", example.labels())));
    return Html.of(
        """
        <h2>Gallery</h2>
        <label>Class <select id="class-filter"><option value="">all</option>%s</select></label>
        <div class="gallery">%s</div>\
        """,
        Html.join(
            IntStream.range(0, labels.size())
                .mapToObj(i -> Html.of("<option value=\"%s\">%s</option>", i, labels.get(i)))),
        Html.join(figures));
  }

  private Html classes() {
    List<String> labels = survey.labels();
    if (labels.isEmpty()) {
      return Html.text("");
    }
    long most = survey.together(labels.get(0), labels.get(0));
    Stream<Html> counts =
        labels.stream()
            .map(
                label ->
                    Html.of(
                        "<tr><td>%s</td><td>%s</td><td class=\"bar\"><div"
                            + " style=\"width:%s%%\"></div></td>%s</tr>",
                        label,
                        Text.count(survey.together(label, label)),
                        Math.max(1, 100 * survey.together(label, label) / most),
                        Html.join(
                            IntStream.range(0, SPLITS.size())
                                .mapToObj(
                                    split ->
                                        Html.of(
                                            "<td>%s</td>",
                                            Text.count(
                                                survey.classSplits.getOrDefault(
                                                    new Survey.InSplit(label, split), 0L)))))));
    Html header = header(Stream.concat(Stream.of("Class", "patches", ""), SPLITS.stream()));
    return Html.of(
        """
        <h2>Classes</h2>
        <div class="card">%s</div>
        <div class="card wide matrix"><h3>Co-occurrence: the percentage of a row's patches that also have the column's class</h3>%s</div>\
        """,
        table(Stream.concat(Stream.of(header), counts)), matrix(labels));
  }

  private Html matrix(List<String> labels) {
    Html header =
        header(
            Stream.concat(
                Stream.of(""),
                IntStream.rangeClosed(1, labels.size()).mapToObj(Integer::toString)));
    Stream<Html> rows =
        labels.stream()
            .map(
                label ->
                    Html.of(
                        "<tr><td>%s. %s</td>%s</tr>",
                        labels.indexOf(label) + 1,
                        label,
                        Html.join(labels.stream().map(other -> cell(label, other)))));
    return table(Stream.concat(Stream.of(header), rows));
  }

  private Html cell(String label, String other) {
    long both = survey.together(label, other);
    long percent = Math.round(100.0 * both / survey.together(label, label));
    return label.equals(other) || both == 0
        ? Html.of("<td></td>")
        : Html.of(
            "<td title=\"%s with %s\" style=\"background:rgb(59 126 161/%s%%)\">%s</td>",
            Text.count(both, "patch"), other, percent * 7 / 10, percent);
  }

  private Html drops() {
    SortedMap<DropReason, Long> dropped = Product.dropped(archive.manifest().products());
    return card(
        "Kept and dropped",
        table(
            Stream.concat(
                Stream.of(row("kept", Text.count(archive.manifest().patches()))),
                dropped.entrySet().stream()
                    .map(
                        entry ->
                            row(entry.getKey().description(), Text.count(entry.getValue()))))));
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
