package org.landloom.dataset.archive;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.label.legend.ClassTable;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.legend.Legend;

/**
 * A user's label layer in the manifest. Its file has an {@link Edition} of the same name.
 *
 * @param legend the name of its legend, if it has one
 * @param legendChecksum of that legend's content
 * @param credit what its makers ask for; may be empty
 * @param instances whether it has an instance map
 */
public record StoredLayer(
    String name,
    @Nullable String legend,
    @Nullable String legendChecksum,
    String credit,
    boolean instances,
    List<ClassTable.Row> classes) {

  /** Describes a layer that has a class map. */
  public static StoredLayer of(LabelLayer layer) {
    Legend legend = layer.legend();
    LabelLayer.ClassMap map = requireNonNull(layer.map());
    return new StoredLayer(
        layer.name(),
        legend == null ? null : legend.name(),
        legend == null ? null : legend.checksum(),
        layer.credit(),
        map.instances() != null,
        map.classes().rows());
  }

  @JsonIgnore
  boolean isComplete() {
    return name != null
        && credit != null
        && classes != null
        && classes.stream()
            .allMatch(
                row ->
                    row.code() != null
                        && row.name() != null
                        && row.colour() != null
                        && row.colour().matches("#\\p{XDigit}{6}"));
  }

  /** Returns the layer, with its classes as its legend. */
  LabelLayer toLayer() {
    SortedMap<String, Legend.Entry> entries = new TreeMap<>();
    classes.forEach(
        row ->
            entries.put(row.code(), new Legend.Entry(row.code(), row.name(), row.colour(), null)));
    LabelLayer layer =
        LabelLayer.of(
                name,
                new Legend(
                    Objects.requireNonNullElse(legend, name), entries, new TreeMap<>(), false))
            .mapped(new ClassTable(classes))
            .withCredit(credit);
    return instances ? layer.withInstances() : layer;
  }

  /** Returns this with more classes. Those that it has stay as they are. */
  StoredLayer with(Collection<ClassTable.Row> more) {
    SortedMap<Integer, ClassTable.Row> all = new TreeMap<>();
    Stream.concat(classes.stream(), more.stream())
        .forEach(row -> all.putIfAbsent(row.value(), row));
    return new StoredLayer(
        name, legend, legendChecksum, credit, instances, List.copyOf(all.values()));
  }

  /**
   * Says why the maps of {@code wanted} would mean something else than those stored, if they would.
   */
  Optional<String> difference(StoredLayer wanted) {
    ClassTable table = new ClassTable(classes);
    if (!Objects.equals(legendChecksum, wanted.legendChecksum)) {
      return Optional.of(
          Objects.equals(legend, wanted.legend)
              ? "the legend %s of %s has changed".formatted(legend, name)
              : "the legend of %s is %s there and %s here"
                  .formatted(
                      name,
                      Objects.toString(legend, "none"),
                      Objects.toString(wanted.legend, "none")));
    }
    return wanted.classes.stream()
        .filter(
            row ->
                table
                    .ofValue(row.value())
                    .or(() -> table.ofCode(row.code()))
                    .filter(own -> own.value() != row.value() || !own.code().equals(row.code()))
                    .isPresent())
        .findFirst()
        .map(
            row ->
                "%2$s has other codes now, so that the values in its maps would change their meaning from the code %1$s on"
                    .formatted(row.code(), name));
  }
}
