package org.landloom.label.reference;

import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.label.geometry.Coverage;

/** What a layer's polygons mean, which decides its class field, its values and its columns. */
public enum LayerKind {
  CORINE("a CORINE code", "(code|clc|clc_code)_?\\d{2,4}", "clc_?code|code_?clc|clc", "code"),
  NUTS("a NUTS id", "nuts_?id", "nuts_?code"),
  CLASSES("a class", "class", "label", "code", "type", "name"),
  /** Regions to sum over, which go by a name. */
  ZONES(
      "a name", "zone", "nuts_?id", "name", "region|name_?\\w+", "id", "class|label|code(_?\\d+)?"),
  /** An area of interest, which has no classes. */
  AREA("anything");

  private static final Pattern NUTS_ID = Pattern.compile("[A-Z]{2}[A-Z\\d]{0,3}");

  private final String expected;
  private final String fieldPatterns;

  LayerKind(String expected, String... fieldPatterns) {
    this.expected = expected;
    this.fieldPatterns = String.join("\n", fieldPatterns);
  }

  /** Says what a value of the class field should be. */
  public String expected() {
    return expected;
  }

  PolygonFile.FieldRule fieldRule(String section) {
    return new PolygonFile.FieldRule(section, fieldPatterns.lines().toList(), this != AREA);
  }

  /** Tells whether a value says that its polygon is outside the layer's coverage. */
  boolean isNoData(@Nullable String value) {
    return this == CORINE && Integer.toString(CorineClass.NO_DATA).equals(whole(value));
  }

  /** Returns the class that a field's value stands for, or null if it stands for none. */
  @Nullable String classOf(@Nullable String value) {
    return switch (this) {
      case CORINE -> CorineClass.of(whole(value)).map(CorineClass::code).orElse(null);
      case NUTS -> value != null && NUTS_ID.matcher(value).matches() ? value : null;
      case CLASSES, ZONES -> value;
      case AREA -> "";
    };
  }

  /** pandas writes a code as the text 211.0. */
  private static String whole(@Nullable String value) {
    return value == null ? "" : StringUtils.removeEnd(value, ".0");
  }

  /** Returns the label columns of a layer of this kind. */
  public StructType columns(String layer) {
    return switch (this) {
      case CORINE -> CorineLabels.COLUMNS;
      case NUTS -> NutsLabels.COLUMNS;
      case CLASSES, ZONES, AREA -> ClassLabels.columns(layer);
    };
  }

  /** Returns the labels for {@link #columns}. */
  public Labels labels(Coverage coverage, double minShare) {
    return switch (this) {
      case CORINE -> CorineLabels.of(coverage, minShare);
      case NUTS -> NutsLabels.of(coverage);
      case CLASSES, ZONES, AREA -> ClassLabels.of(coverage, minShare);
    };
  }
}
