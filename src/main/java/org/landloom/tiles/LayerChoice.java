package org.landloom.tiles;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.format.polygons.PolygonRepair;
import org.landloom.format.polygons.Wkb;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.label.legend.LabelLayer;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Geometry;

/**
 * The options of {@link TileLayers}.
 *
 * @param bands empty for the spectral ones
 * @param size 0 for the default
 */
record LayerChoice(
    List<String> bands,
    int size,
    @Nullable String area,
    boolean reflectance,
    @Nullable Crs crs,
    @Nullable String tile) {
  static final LayerChoice DEFAULT = new LayerChoice(List.of(), 0, null, false, null, null);

  /** Tells whether a product is wanted. */
  boolean takes(String id, @Nullable String ownTile) {
    return tile == null
        || tile.equals(id)
        || tile.equalsIgnoreCase(ownTile)
        || tile.equalsIgnoreCase("T" + ownTile);
  }

  /** Returns the area of interest in a CRS, if there is one. */
  Optional<Geometry> areaIn(Storage storage, Crs target) {
    if (area == null) {
      return Optional.empty();
    }
    PolygonFile file =
        PolygonFile.open(
            storage, new PolygonChoice(area, null, null, null), LabelLayer.AREA.fieldRule("area"));
    return Optional.of(
        Wkb.GEOMETRY
            .buildGeometry(
                file.geometries(storage).stream()
                    .flatMap(
                        geometry ->
                            PolygonRepair.of(Outline.convert(geometry, file.crs(), target))
                                .polygons()
                                .stream())
                    .toList())
            .union());
  }
}
