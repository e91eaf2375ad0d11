package org.landloom.label.reference;

import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.label.legend.LabelLayer;
import org.landloom.storage.Storage;

/** A reference layer in a file, or in a folder that {@link ReferencePreparation} wrote. */
public sealed interface StoredReference extends Reference
    permits RawReference, PreparedReference, RasterReference {
  /**
   * Opens whichever the user chose.
   *
   * @param section the section of the settings that errors point to
   */
  static StoredReference open(
      Storage storage, LabelLayer layer, PolygonChoice choice, String section) {
    return PreparedReference.open(storage, layer, storage.path(choice.path()))
        .orElseGet(() -> RawReference.open(storage, layer, choice, section));
  }

  /** Returns this with an instance map beside its class map, if it is a user's polygons. */
  default StoredReference withInstances() {
    return this;
  }

  /** Returns which polygons these are. */
  Edition edition();

  /**
   * Returns the values of its class field, or just over {@code most}; none where it does not list
   * them.
   */
  default NavigableSet<String> values(int most) {
    return new TreeSet<>();
  }

  /** Returns the files that hold them. */
  List<Path> files();
}
