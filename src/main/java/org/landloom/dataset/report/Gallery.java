package org.landloom.dataset.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.landloom.page.Html;

/**
 * Lays out the example patches, with their filter by class.
 *
 * @param pictures their markup, by patch id
 */
record Gallery(Survey survey, Map<String, String> pictures) {
  private static final int CAPTION_LABELS = 6;

  Html render() {
    List<ShownLayer> layers = survey.layers();
    List<Survey.Label> labels = survey.galleryLabels();
    Stream<Html> options =
        IntStream.range(0, labels.size())
            .mapToObj(i -> Html.of("<option value=\"%s\">%s</option>", i, option(labels.get(i))));
    Html filter =
        layers.isEmpty()
            ? Html.text("")
            : Html.of(
                """
                <p><label>Class <select id="class-filter"><option value="">all</option>%s</select></label>
                Beside each patch: %s. Grey is unlabelled.</p>\
                """,
                Html.join(options),
                layers.stream().map(ShownLayer::title).collect(Collectors.joining(", then ")));
    return Html.of(
        "<h2>Gallery</h2>%s<div class=\"gallery\" style=\"--pictures:%s\">%s</div>",
        filter,
        1 + layers.size(),
        Html.join(survey.examples().stream().map(example -> figure(example, labels))));
  }

  private String option(Survey.Label label) {
    return label.equals(Survey.Label.NONE) ? "unlabelled" : prefix(label.layer()) + name(label);
  }

  private String prefix(int layer) {
    return survey.layers().size() > 1 ? survey.layers().get(layer).title() + ": " : "";
  }

  private String name(Survey.Label label) {
    ShownLayer layer = survey.layers().get(label.layer());
    return layer.own() ? layer.name(layer.value(label.key())) : label.key();
  }

  private Html figure(Survey.Example example, List<Survey.Label> offered) {
    return Html.of(
        "<figure data-classes=\"%s\">%s<figcaption><code>%s</code>%s</figcaption></figure>",
        example.labels().stream()
            .map(offered::indexOf)
            .filter(place -> place >= 0)
            .map(String::valueOf)
            .collect(Collectors.joining(" ")),
        new Html(pictures.getOrDefault(example.patchId(), "")),
        example.patchId(),
        Html.join(
            IntStream.range(0, survey.layers().size()).mapToObj(layer -> caption(example, layer))));
  }

  private Html caption(Survey.Example example, int layer) {
    List<Survey.Label> labels =
        example.labels().stream().filter(label -> label.layer() == layer).toList();
    String names =
        labels.stream().limit(CAPTION_LABELS).map(this::name).collect(Collectors.joining(" · "));
    int more = labels.size() - CAPTION_LABELS;
    return Html.of(
        "<div><b>%s</b>%s%s</div>",
        prefix(layer),
        labels.isEmpty() ? "no label" : names,
        more > 0 ? " · " + more + " more" : "");
  }
}
