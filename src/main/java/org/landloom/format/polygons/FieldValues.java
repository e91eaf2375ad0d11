package org.landloom.format.polygons;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.landloom.run.Text;

/** Attribute values as text, so that 211, 211.0 and "211" are one class in every format. */
public final class FieldValues {
  private FieldValues() {}

  /** Returns the text of a value; null for null and for blank text. */
  public static @Nullable String text(@Nullable Object value) {
    if (value instanceof Double || value instanceof Float || value instanceof BigDecimal) {
      return Text.number(Double.parseDouble(value.toString()));
    }
    return value == null || value.toString().isBlank() ? null : value.toString().strip();
  }
}
