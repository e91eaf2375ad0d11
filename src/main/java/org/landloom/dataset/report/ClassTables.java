package org.landloom.dataset.report;

import static org.landloom.page.Html.header;
import static org.landloom.page.Html.table;

import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.landloom.page.Html;
import org.landloom.run.Text;

/**
 * Lays out the classes of each layer.
 *
 * @param size a patch's side in metres
 */
record ClassTables(Survey survey, int size) {
  private static final int MAX_ROWS = 50;
  private static final List<String> SPLITS = List.of("train", "validation", "test", "border");

  /** A unit of area, and how many of it a patch has. */
  private record Unit(String name, double perPatch) {
    String of(double patches) {
      double area = patches * perPatch;
      return area == 0
          ? "0"
          : area < 0.005
              ? "<0.01"
              : String.format(Locale.ROOT, area < 1000 ? "%.2f" : "%,.0f", area);
    }
  }

  Html render() {
    return Html.join(
        Stream.concat(
            IntStream.range(0, survey.layers().size())
                .mapToObj(i -> layer(survey.layers().get(i), survey.tallies.get(i))),
            Stream.of(groups())));
  }

  private Html layer(ShownLayer layer, ClassTally tally) {
    List<String> codes = tally.codes();
    if (codes.isEmpty()) {
      return Html.of("<h2>Classes of %s</h2><p>No patch has any.</p>", layer.title());
    }
    double patchKm2 = (double) size * size / 1e6;
    double area = codes.stream().mapToDouble(tally::area).sum();
    Unit unit = area * patchKm2 < 50 ? new Unit("ha", 100 * patchKm2) : new Unit("km²", patchKm2);
    long most = tally.patches(codes.get(0));
    Html header =
        header(
            Stream.of(List.of("Class", "code", "patches", ""), SPLITS, List.of(unit.name()), SPLITS)
                .flatMap(List::stream));
    Stream<Html> rows =
        codes.stream()
            .limit(MAX_ROWS)
            .map(
                code ->
                    Html.of(
                        "<tr><td>%s</td><td>%s</td>%s%s<td>%s</td>%s</tr>",
                        Html.swatch(layer.colour(layer.value(code)), layer.name(layer.value(code))),
                        ShownLayer.brief(code),
                        bar(tally.patches(code), most),
                        bySplit(split -> Text.count(tally.patches(code, split))),
                        unit.of(tally.area(code)),
                        bySplit(split -> unit.of(tally.area(code, split)))));
    String rest =
        codes.size() <= MAX_ROWS
            ? ""
            : "The table has the %s in most patches; the others cover %s %s. The view classes lists them all."
                .formatted(
                    MAX_ROWS,
                    unit.of(codes.stream().skip(MAX_ROWS).mapToDouble(tally::area).sum()),
                    unit.name());
    return Html.of(
        """
        <h2>Classes of %s</h2>
        <p>%s on %s %s, summed over the patches. %s</p>
        <div class="card classes">%s</div>\
        """,
        layer.title(),
        Text.count(codes.size(), "class"),
        unit.of(area),
        unit.name(),
        rest,
        table(Stream.concat(Stream.of(header), rows)));
  }

  private static Html bar(long count, long most) {
    return Html.of(
        "<td>%s</td><td class=\"bar\"><div style=\"width:%s%%\"></div></td>",
        Text.count(count), Math.max(1, 100 * count / Math.max(1, most)));
  }

  private static Html bySplit(IntFunction<String> cell) {
    return Html.join(
        IntStream.range(0, ClassTally.SPLITS)
            .mapToObj(split -> Html.of("<td>%s</td>", cell.apply(split))));
  }

  private Html groups() {
    List<String> labels = survey.groups();
    if (labels.isEmpty()) {
      return Html.text("");
    }
    long most = survey.together(labels.get(0), labels.get(0));
    Stream<Html> counts =
        labels.stream()
            .map(
                label ->
                    Html.of(
                        "<tr><td>%s</td>%s%s</tr>",
                        label,
                        bar(survey.together(label, label), most),
                        bySplit(
                            split ->
                                Text.count(
                                    survey.groupSplits.getOrDefault(
                                        new Survey.InSplit(label, split), 0L)))));
    Html header = header(Stream.concat(Stream.of("Class", "patches", ""), SPLITS.stream()));
    return Html.of(
        """
        <h2>CORINE in BigEarthNet&#39;s 19 classes</h2>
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
}
