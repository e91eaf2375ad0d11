package org.landloom.analysis.change;

import static java.util.Objects.requireNonNull;

import java.awt.image.BufferedImage;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.landloom.page.Html;
import org.landloom.page.MapPicture;
import org.landloom.page.Pictures;
import org.landloom.run.Text;
import org.landloom.scene.ProductName;
import org.landloom.scene.composite.Timeline;
import org.landloom.storage.Storage;

/** The maps, and the page that shows them with the transition matrices. */
record ChangePage(
    Storage storage, Path folder, Timeline timeline, ChangeRules rules, Transitions transitions) {
  static final String FILE = "change.html";

  private static final int MAX_PAIRS = 12;
  private static final int MAX_ZONES = 50;

  /** Draws a finished raster into files beside it. */
  static void draw(Storage storage, Path raster, boolean ppm) {
    String name = ProductName.of(raster.getName());
    String dates = name.substring(name.indexOf('_') + 1).replace("_", " to ");
    MapPicture map = new MapPicture(storage, raster, 0);
    List<Integer> changes = LandClass.changePalette();
    BufferedImage image =
        name.startsWith("classes")
            ? map.classes(
                "Land cover on " + dates,
                LandClass.palette(),
                Stream.of(LandClass.values())
                    .map(land -> new MapPicture.Key(land.colour(), land.label()))
                    .toList())
            : map.classes(
                "Change from " + dates,
                changes,
                LandClass.codes().stream()
                    .map(code -> new MapPicture.Key(changes.get(code), LandClass.describe(code)))
                    .toList());
    storage.write(new Path(raster.getParent(), name + ".png"), Pictures.encode(image, "png"));
    if (ppm) {
      storage.write(new Path(raster.getParent(), name + ".ppm"), Pictures.ppm(image));
    }
  }

  void write() {
    List<Transitions.Key> pairs = transitions.keys(false);
    List<Transitions.Key> shown = pairs.subList(0, Math.min(MAX_PAIRS, pairs.size()));
    Stream<LocalDate> dates =
        shown.stream().flatMap(pair -> Stream.of(pair.from(), pair.to())).distinct();
    String water =
        rules.waterAbove() < 1
            ? "Water has an NDWI above " + Text.number(rules.waterAbove()) + "."
            : "Water is not told apart.";
    Html body =
        Html.of(
            """
            <h1>Land cover change</h1>
            <p>%s of %s. %s</p>
            %s
            <h2>Land cover</h2>
            <div class="cards pictures">%s</div>
            <footer>%s Vegetation is sparse from an NDVI of %s, and dense from %s. Sensors: %s.</footer>\
            """,
            Text.count(timeline.composites().size(), "date"),
            timeline.frame(),
            shown.size() < pairs.size()
                ? "The first " + MAX_PAIRS + " comparisons are shown; the folder has all."
                : "",
            Html.join(shown.stream().map(this::section)),
            Html.join(
                dates.map(
                    date -> Html.picture(storage, new Path(folder, "classes_" + date + ".png")))),
            water,
            Text.number(rules.sparseFrom()),
            Text.number(rules.denseFrom()),
            timeline.sensors());
    storage.writeText(
        new Path(folder, FILE), Html.page("Land cover change - landloom", body).markup());
  }

  private Html section(Transitions.Key pair) {
    Transitions.Tally tally = transitions.of(pair);
    Html header =
        Html.header(
            Stream.of(
                    Stream.of("from \\ to"),
                    Stream.of(LandClass.values()).map(LandClass::label),
                    Stream.of("all"))
                .flatMap(names -> names));
    Html matrix =
        Html.table(
            Stream.concat(
                Stream.of(header), IntStream.rangeClosed(1, 5).mapToObj(from -> row(tally, from))));
    return Html.of(
        "<h2>%s to %s</h2><div class=\"cards pictures single\">%s%s</div>",
        pair.from(),
        pair.to(),
        Html.picture(storage, new Path(folder, pair.name() + ".png")),
        Html.card(
            "Transitions in hectares",
            Html.of(
                "%s<p>%s of the compared area changed.</p>%s", matrix, share(tally), zones(pair))));
  }

  /** Class 5 stands for all. */
  private static Html row(Transitions.Tally tally, int from) {
    Object name =
        from == 5
            ? "all"
            : Html.swatch(
                String.format(Locale.ROOT, "#%06x", LandClass.of(from).colour()),
                LandClass.of(from).label());
    return Html.row(
        Stream.concat(
                Stream.of(name),
                IntStream.rangeClosed(1, 5)
                    .mapToObj(
                        to ->
                            hectares(
                                tally.hectares(
                                    code ->
                                        (from == 5 || code / 10 == from)
                                            && (to == 5 || code % 10 == to)))))
            .toArray());
  }

  private Html zones(Transitions.Key pair) {
    List<Html> rows =
        transitions.keys(true).stream()
            .filter(
                key ->
                    key.from().equals(pair.from())
                        && transitions.of(key).hectares(code -> true) > 0)
            .sorted(
                Comparator.comparingDouble(
                    key -> -transitions.of(key).hectares(code -> code % 11 != 0)))
            .limit(MAX_ZONES)
            .map(
                key ->
                    Html.row(
                        requireNonNull(key.zone()),
                        hectares(transitions.of(key).hectares(code -> true)),
                        hectares(transitions.of(key).hectares(code -> code % 11 != 0)),
                        share(transitions.of(key))))
            .toList();
    return rows.isEmpty()
        ? Html.text("")
        : Html.table(
            Stream.concat(
                Stream.of(
                    Html.header(
                        Stream.of("Zones with the most change", "compared", "changed", ""))),
                rows.stream()));
  }

  private static String hectares(double value) {
    return String.format(Locale.ROOT, "%,.1f", value);
  }

  private static String share(Transitions.Tally tally) {
    double all = tally.hectares(code -> true);
    return Text.fixed(all == 0 ? 0 : 100 * tally.hectares(code -> code % 11 != 0) / all, 1) + "%";
  }
}
