package org.landloom.label.legend;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.label.legend.LabelColumn.Content;

/**
 * What a layer of polygons means: where its classes are, what they are called, and which columns
 * they give. CORINE and NUTS are such layers, with a built-in legend and their own columns.
 *
 * @param name what its settings and messages go by
 * @param map how an archive stores its classes as pixels, if it does
 * @param credit what its makers ask for; may be empty
 */
public record LabelLayer(
    String name,
    ClassField field,
    @Nullable Legend legend,
    List<LabelColumn> columns,
    @Nullable ClassMap map,
    String credit)
    implements Serializable {
  /**
   * The field with the classes.
   *
   * @param expected says what a value should be
   * @param names regular expressions for its name, the best first; none if the layer has no classes
   * @param codes a regular expression for every code, where the legend does not list them all
   */
  public record ClassField(String expected, List<String> names, @Nullable String codes)
      implements Serializable {}

  /**
   * A column of {@code pixels} with the code under each pixel's centre.
   *
   * @param uncovered the code of ground that the layer does not cover, also in its own files
   */
  public record ClassMap(String column, int metres, int uncovered) implements Serializable {}

  /** The map of {@link #CORINE}. */
  public static final ClassMap REFERENCE_MAP = new ClassMap("reference_map", 10, 999);

  /** CORINE Land Cover. */
  public static final LabelLayer CORINE =
      new LabelLayer(
          "corine",
          new ClassField(
              "a CORINE code",
              List.of("(code|clc|clc_code)_?\\d{2,4}", "clc_?code|code_?clc|clc", "code"),
              null),
          Legend.CORINE,
          List.of(
              new LabelColumn("corine_shares", Content.SHARES),
              new LabelColumn("corine_labels", Content.LABELS),
              new LabelColumn("corine_objectids", Content.IDS),
              new LabelColumn("labels_19", Content.GROUPS)),
          REFERENCE_MAP,
          "CORINE Land Cover: Copernicus Land Monitoring Service, European Environment Agency.");

  /** NUTS regions. */
  public static final LabelLayer NUTS =
      new LabelLayer(
          "nuts",
          new ClassField("a NUTS id", List.of("nuts_?id", "nuts_?code"), "[A-Z]{2}[A-Z\\d]{0,3}"),
          Legend.named("countries").orElseThrow(),
          List.of(
              new LabelColumn("countries", Content.COUNTRIES),
              new LabelColumn("nuts_ids", Content.CODES)),
          null,
          "NUTS regions: Eurostat GISCO, © EuroGeographics, for non-commercial use.");

  /** The layers whose columns every archive and every result of {@code label} has, given or not. */
  public static final List<LabelLayer> BUILT_IN = List.of(CORINE, NUTS);

  /** Regions to sum over, which go by a name. */
  public static final LabelLayer ZONES =
      unlabelled(
          "zones",
          "a name",
          "zone",
          "nuts_?id",
          "name",
          "region|name_?\\w+",
          "id",
          "class|label|code(_?\\d+)?");

  /** An area of interest, which has no classes. */
  public static final LabelLayer AREA = unlabelled("area", "anything");

  private static LabelLayer unlabelled(String name, String expected, String... fields) {
    return new LabelLayer(
        name, new ClassField(expected, List.of(fields), null), null, List.of(), null, "");
  }

  /** Returns a user's own layer. With a legend, its labels are the legend's names. */
  public static LabelLayer of(String name, @Nullable Legend legend) {
    return new LabelLayer(
        name,
        new ClassField(
            legend == null ? "a class" : "a code of the legend " + legend.name(),
            List.of("class", "label", "code", "type", "name"),
            null),
        legend,
        List.of(
            new LabelColumn(name + "_shares", Content.SHARES),
            new LabelColumn(name + "_labels", Content.LABELS),
            new LabelColumn(name + "_ids", Content.IDS)),
        null,
        "");
  }

  /** Returns the name of its column with some content. */
  public String column(Content content) {
    return columns.stream()
        .filter(column -> column.content() == content)
        .findFirst()
        .orElseThrow()
        .name();
  }

  /**
   * Returns how to recognise the class field; errors point to a {@code section} of the settings.
   */
  public PolygonFile.FieldRule fieldRule(String section) {
    PolygonFile.Need classes = legend == null ? PolygonFile.Need.CLASSES : PolygonFile.Need.CODES;
    return new PolygonFile.FieldRule(
        section, field.names, field.names.isEmpty() ? PolygonFile.Need.POLYGONS : classes);
  }

  /** Tells whether a value says that its polygon is outside the layer's coverage. */
  public boolean isNoData(@Nullable String value) {
    return map != null && Integer.toString(map.uncovered).equals(whole(value));
  }

  /** Returns the code that a field's value stands for, or null if it stands for none. */
  public @Nullable String classOf(@Nullable String value) {
    if (field.names.isEmpty()) {
      return "";
    } else if (field.codes != null) {
      return value != null && value.matches(field.codes) ? value : null;
    }
    return legend == null ? value : legend.find(whole(value)).map(Legend.Entry::code).orElse(null);
  }

  /** pandas writes a code as the text 211.0. */
  private static String whole(@Nullable String value) {
    return value == null ? "" : StringUtils.removeEnd(value, ".0");
  }
}
