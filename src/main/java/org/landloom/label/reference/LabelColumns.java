package org.landloom.label.reference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.StructType;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.legend.LabelColumn;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.SparkRows;

/** The label columns of several layers side by side. */
public record LabelColumns(List<Slot> slots, double minShare) implements Serializable {
  /**
   * The columns of one layer.
   *
   * @param position of its reference, or -1 if it was not given and stays empty
   */
  public record Slot(LabelLayer layer, int position) implements Serializable {}

  /** Returns the columns of just the layers that are given. */
  public static LabelColumns of(List<LabelLayer> given, double minShare) {
    return new LabelColumns(
        IntStream.range(0, given.size()).mapToObj(i -> new Slot(given.get(i), i)).toList(),
        minShare);
  }

  /**
   * Returns the columns of {@link LabelLayer#BUILT_IN}, given or not, and then those of the others.
   */
  public static LabelColumns standard(List<LabelLayer> given, double minShare) {
    List<Slot> slots = new ArrayList<>();
    LabelLayer.BUILT_IN.forEach(layer -> slots.add(new Slot(layer, given.indexOf(layer))));
    of(given, minShare).slots.stream()
        .filter(slot -> !LabelLayer.BUILT_IN.contains(slot.layer))
        .forEach(slots::add);
    return new LabelColumns(slots, minShare);
  }

  /** Returns a schema with these columns added, none of which it may have. */
  public StructType appendTo(StructType schema) {
    StructType result = schema;
    for (Slot slot : slots) {
      for (LabelColumn column : slot.layer.columns()) {
        if (SparkRows.has(result, column.name())) {
          throw new BadInputException(
              "There is already a column "
                  + column.name()
                  + ". Drop it, or give the layer another name.");
        }
        result = result.add(column.field());
      }
    }
    return result;
  }

  /** Returns the values of all columns, from a footprint's coverage by each given layer. */
  public List<Object> values(List<Coverage> coverages) {
    List<Object> values = new ArrayList<>();
    for (Slot slot : slots) {
      Coverage coverage = slot.position < 0 ? Coverage.NONE : coverages.get(slot.position);
      for (LabelColumn column : slot.layer.columns()) {
        values.add(column.value(coverage, slot.layer.legend(), minShare));
      }
    }
    return values;
  }
}
