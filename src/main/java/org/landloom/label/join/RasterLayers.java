package org.landloom.label.join;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Piece;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.raster.ClassTiles;
import org.landloom.label.raster.RasterCover;
import org.landloom.label.reference.Reference;
import org.landloom.storage.Storage;

/**
 * The class rasters among the layers of a run. Only the names of their files travel to the tasks.
 *
 * @param layers by their position among all
 */
record RasterLayers(Storage storage, Map<Integer, Layer> layers) implements Serializable {
  record Layer(LabelLayer meaning, ClassTiles tiles) implements Serializable {}

  static RasterLayers of(Storage storage, List<? extends Reference> references) {
    Map<Integer, Layer> layers = new HashMap<>();
    for (int position = 0; position < references.size(); position++) {
      Reference reference = references.get(position);
      if (reference.raster().isPresent()) {
        layers.put(position, new Layer(reference.layer(), reference.raster().get()));
      }
    }
    return new RasterLayers(storage, layers);
  }

  boolean has(int layer) {
    return layers.containsKey(layer);
  }

  boolean touches(int layer, Site site) {
    return !requireNonNull(layers.get(layer)).tiles.under(site.crs(), site.bounds()).isEmpty();
  }

  /** Returns the cover of a site with these and some pieces. It must be closed. */
  Cover cover(Site site, List<Piece> pieces) {
    Map<Integer, Cover.Pixels> pixels = new HashMap<>();
    layers.forEach(
        (position, layer) ->
            pixels.put(
                position,
                new RasterCover(storage, layer.tiles, layer.meaning, site.crs(), site.bounds())));
    return new Cover(pieces, pixels);
  }
}
