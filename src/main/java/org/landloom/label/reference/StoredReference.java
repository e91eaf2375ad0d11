package org.landloom.label.reference;

import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.storage.Storage;

/** A reference layer in a file, or in a folder that {@link ReferencePreparation} wrote. */
public sealed interface StoredReference extends Reference permits RawReference, PreparedReference {
  /**
   * Opens whichever the user chose.
   *
   * @param section the section of the settings that errors point to
   */
  static StoredReference open(
      Storage storage, String name, LayerKind kind, PolygonChoice choice, String section) {
    return PreparedReference.open(storage, name, kind, storage.path(choice.path()))
        .orElseGet(
            () ->
                new RawReference(
                    storage,
                    name,
                    kind,
                    PolygonFile.open(storage, choice, kind.fieldRule(section))));
  }

  /** Returns which polygons these are. */
  Edition edition();
}
