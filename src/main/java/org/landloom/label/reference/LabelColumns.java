package org.landloom.label.reference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.landloom.label.geometry.Coverage;
import org.landloom.run.BadInputException;
import org.landloom.run.SparkRows;

/** The label columns of several layers side by side. */
public record LabelColumns(List<Slot> slots, double minShare) implements Serializable {
  /**
   * The columns of one layer.
   *
   * @param layer the position of its reference, or -1 if it was not given and stays empty
   */
  public record Slot(String name, LayerKind kind, int layer) implements Serializable {}

  /** Returns the columns of just these references. */
  public static LabelColumns of(List<? extends Reference> references, double minShare) {
    return new LabelColumns(
        IntStream.range(0, references.size())
            .mapToObj(
                layer ->
                    new Slot(references.get(layer).name(), references.get(layer).kind(), layer))
            .toList(),
        minShare);
  }

  /** Returns the columns of CORINE and NUTS, given or not, and then those of other references. */
  public static LabelColumns standard(List<? extends Reference> references, double minShare) {
    List<LayerKind> kinds = references.stream().map(Reference::kind).toList();
    List<Slot> slots = new ArrayList<>();
    slots.add(new Slot("corine", LayerKind.CORINE, kinds.indexOf(LayerKind.CORINE)));
    slots.add(new Slot("nuts", LayerKind.NUTS, kinds.indexOf(LayerKind.NUTS)));
    of(references, minShare).slots().stream()
        .filter(slot -> slot.kind() == LayerKind.CLASSES)
        .forEach(slots::add);
    return new LabelColumns(slots, minShare);
  }

  /** Returns a schema with these columns added, none of which it may have. */
  public StructType appendTo(StructType schema) {
    StructType result = schema;
    for (Slot slot : slots) {
      for (StructField field : slot.kind().columns(slot.name()).fields()) {
        if (SparkRows.has(result, field.name())) {
          throw new BadInputException(
              "There is already a column "
                  + field.name()
                  + ". Drop it, or give the layer another name.");
        }
        result = result.add(field);
      }
    }
    return result;
  }

  /** Returns the values of all columns, from a footprint's coverage by each reference. */
  public List<Object> values(List<Coverage> coverages) {
    List<Object> values = new ArrayList<>();
    for (Slot slot : slots) {
      Coverage coverage = slot.layer() < 0 ? Coverage.NONE : coverages.get(slot.layer());
      values.addAll(slot.kind().labels(coverage, minShare).values());
    }
    return values;
  }
}
