package org.landloom.label.reference;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.landloom.format.polygons.PolygonRepair;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Text;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/**
 * Validates a layer's entries one by one: checks the class, repairs the geometry, and counts what
 * it found. A bad polygon is counted and never stops a run.
 */
public final class PolygonValidator implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Only the counts travel on, since Kryo cannot carry a record. */
  private final transient LabelLayer layer;

  private final boolean trusted;
  private long used;
  private long repaired;
  private long withoutArea;
  private long withoutClass;
  private String example = "";

  /** Starts counting; {@code trusted} geometries are not checked. */
  public PolygonValidator(LabelLayer layer, boolean trusted) {
    this.layer = layer;
    this.trusted = trusted;
  }

  /** Hands over each valid polygon of an entry with its class, if it has both. */
  public void admit(Reference.Entry entry, BiConsumer<String, Polygon> polygons) {
    if (layer.isNoData(entry.value())) {
      return;
    }
    String label = layer.classOf(entry.value());
    if (label == null) {
      withoutClass++;
      example = example.isEmpty() ? Objects.toString(entry.value(), "") : example;
      return;
    }
    Geometry geometry = entry.geometry();
    PolygonRepair repair =
        geometry == null || trusted
            ? new PolygonRepair(geometry == null ? List.of() : PolygonRepair.parts(geometry), false)
            : PolygonRepair.of(geometry);
    if (repair.polygons().isEmpty()) {
      withoutArea++;
      return;
    }
    used++;
    repaired += repair.repaired() ? 1 : 0;
    repair.polygons().forEach(polygon -> polygons.accept(label, polygon));
  }

  /** Adds another's counts to these, and returns this. */
  public PolygonValidator add(PolygonValidator other) {
    used += other.used;
    repaired += other.repaired;
    withoutArea += other.withoutArea;
    withoutClass += other.withoutClass;
    example = example.isEmpty() ? other.example : example;
    return this;
  }

  /** Returns how many entries were admitted. */
  public long used() {
    return used;
  }

  /** Returns how many of the admitted entries were invalid. */
  public long repaired() {
    return repaired;
  }

  /** Tells the user of the counts, or throws if no entry had a class: then the field is wrong. */
  public void report(Reference reference, Journal journal) {
    LabelLayer own = reference.layer();
    String values = example.isEmpty() ? "empty" : "such as '" + example + "'";
    if (used == 0 && withoutClass > 0) {
      throw new BadInputException(
          "%s: the class field does not hold %s (its values are %s). Set %s.field to the right one."
              .formatted(reference.shown(), own.field().expected(), values, own.name()));
    }
    reference.assumption().ifPresent(journal::note);
    journal.note(
        "%s: %s, %s repaired"
            .formatted(own.name(), Text.count(used, "polygon"), Text.count(repaired)));
    if (withoutClass > 0) {
      journal.warn(
          "%s: left out %s without %s (%s)"
              .formatted(
                  reference.shown(),
                  Text.count(withoutClass, "polygon"),
                  own.field().expected(),
                  values));
    }
    if (withoutArea > 0) {
      journal.warn(
          "%s: left out %s without area"
              .formatted(reference.shown(), Text.count(withoutArea, "feature")));
    }
  }
}
