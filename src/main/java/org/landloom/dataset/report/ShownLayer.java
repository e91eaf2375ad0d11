package org.landloom.dataset.report;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;
import org.landloom.dataset.archive.Manifest;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelColumn;
import org.landloom.label.legend.LabelLayer;

/**
 * A layer with a class map, as the report names and colours it.
 *
 * @param shares its column of that content
 * @param own false for CORINE
 */
record ShownLayer(String title, String shares, boolean own, LabelLayer.ClassMap map)
    implements Serializable {
  private static final String UNCOVERED = "#8a9096";
  private static final int MAX_NAME = 100;

  static List<ShownLayer> of(Manifest manifest) {
    return manifest.mappedLayers().stream().map(ShownLayer::of).toList();
  }

  private static ShownLayer of(LabelLayer layer) {
    return new ShownLayer(
        layer.isOwn() ? layer.name() : "CORINE",
        layer.column(LabelColumn.Content.SHARES),
        layer.isOwn(),
        requireNonNull(layer.map()));
  }

  /** Returns a code's value in the class map. */
  int value(String code) {
    return map.classes().ofCode(code).map(ClassTable.Row::value).orElse(map.uncovered());
  }

  String name(int value) {
    return map.classes()
        .ofValue(value)
        .map(row -> brief(row.name()))
        .orElse(own ? "no label" : "no land cover");
  }

  String colour(int value) {
    return map.classes().ofValue(value).map(ClassTable.Row::colour).orElse(UNCOVERED);
  }

  /** Shortens a user's text that would fill the page. */
  static String brief(String text) {
    return text.codePointCount(0, text.length()) <= MAX_NAME
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_NAME)) + "…";
  }
}
