package org.landloom.label.reference;

import java.util.List;
import java.util.NavigableSet;
import org.apache.hadoop.fs.Path;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.label.legend.LabelLayer;
import org.landloom.storage.Storage;

/** A reference layer in a file, or in a folder that {@link ReferencePreparation} wrote. */
public sealed interface StoredReference extends Reference permits RawReference, PreparedReference {
  /**
   * Opens whichever the user chose.
   *
   * @param section the section of the settings that errors point to
   */
  static StoredReference open(
      Storage storage, LabelLayer layer, PolygonChoice choice, String section) {
    return PreparedReference.open(storage, layer, storage.path(choice.path()))
        .orElseGet(
            () ->
                new RawReference(
                    storage, layer, PolygonFile.open(storage, choice, layer.fieldRule(section))));
  }

  /** Returns which polygons these are. */
  Edition edition();

  /**
   * Returns the values that its class field can have. This may read the whole layer, without Spark.
   */
  NavigableSet<String> values();

  /** Returns the files that hold them. */
  List<Path> files();
}
