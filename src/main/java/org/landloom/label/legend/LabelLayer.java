package org.landloom.label.legend;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.label.legend.LabelColumn.Content;
import org.landloom.run.BadInputException;

/**
 * What a label layer means: where its classes are, what they are called, and which columns they
 * give. CORINE and NUTS are such layers, with a built-in legend and their own columns.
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
   * A column of {@code pixels} with the value of the class under each pixel's centre.
   *
   * @param metres of a pixel; 0 for those of the finest band
   * @param uncovered the value of ground that the layer does not cover
   * @param instances the column that tells which polygon lies there, if there is one
   */
  public record ClassMap(
      String column, int metres, int uncovered, ClassTable classes, @Nullable String instances)
      implements Serializable {}

  /** The map of {@link #CORINE}. */
  public static final ClassMap REFERENCE_MAP =
      new ClassMap(
          "reference_map",
          10,
          999,
          ClassTable.of(Legend.CORINE.classes().keySet(), Legend.CORINE),
          null);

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
        legend == null ? "" : LegendEvidence.credit(legend));
  }

  /** Returns this with a class map. */
  public LabelLayer mapped(ClassTable classes) {
    return with(new ClassMap(name + "_map", 0, ClassTable.UNLABELLED, classes, null), credit);
  }

  /** Returns a layer that has a class map with an instance map too. */
  public LabelLayer withInstances() {
    ClassMap own = requireNonNull(map);
    return with(
        new ClassMap(own.column, own.metres, own.uncovered, own.classes, name + "_instances"),
        credit);
  }

  /** Returns this with another credit. */
  public LabelLayer withCredit(String other) {
    return with(map, other);
  }

  private LabelLayer with(@Nullable ClassMap otherMap, String otherCredit) {
    return new LabelLayer(name, field, legend, columns, otherMap, otherCredit);
  }

  /** Tells whether it is a user's own layer of labels. */
  public boolean isOwn() {
    return !columns.isEmpty() && !BUILT_IN.contains(this);
  }

  /** Tells whether it has an instance map. */
  public boolean hasInstances() {
    return map != null && map.instances != null;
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

  /** Tells whether the legend says that a value stands for no class. */
  public boolean isNoData(@Nullable String value) {
    return legend != null && "".equals(legend.recoded().get(whole(value)));
  }

  /** Returns the code that a field's value stands for, or null if it stands for none. */
  public @Nullable String classOf(@Nullable String value) {
    if (field.names.isEmpty()) {
      return "";
    } else if (field.codes != null) {
      return value != null && value.matches(field.codes) ? value : null;
    }
    if (legend == null || value == null) {
      return value;
    }
    String code = legend.recoded().getOrDefault(whole(value), whole(value));
    return legend.classes().containsKey(code) || (!legend.closed() && !code.isEmpty())
        ? code
        : null;
  }

  /**
   * The same as {@link #classOf}, but throws {@link BadInputException} for a code that the legend
   * lacks.
   */
  public @Nullable String requiredClassOf(String value, String file) {
    return requiredClassesOf(List.of(value), file).stream().findFirst().orElse(null);
  }

  /** Returns the classes of a file's values, or throws with the codes that the legend lacks. */
  public List<String> requiredClassesOf(Collection<String> values, String file) {
    List<String> lacking =
        values.stream()
            .filter(value -> classOf(value) == null && !isNoData(value))
            .sorted(ClassTable.CODE_ORDER)
            .toList();
    if (!lacking.isEmpty()) {
      throw new BadInputException(
          "%s has the %s %s, which the legend %s lacks. Give --legend a CSV with a row for each code; one without a name drops it."
              .formatted(
                  file,
                  lacking.size() == 1 ? "code" : "codes",
                  StringUtils.abbreviate(String.join(", ", lacking), 200),
                  requireNonNull(legend).name()));
    }
    return values.stream().flatMap(value -> Stream.ofNullable(classOf(value))).distinct().toList();
  }

  /** pandas writes a code as the text 211.0. */
  private static String whole(@Nullable String value) {
    return value == null ? "" : StringUtils.removeEnd(value, ".0");
  }
}
