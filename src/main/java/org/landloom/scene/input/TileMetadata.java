package org.landloom.scene.input;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.landloom.format.XmlDocument;
import org.landloom.grid.Grid;
import org.landloom.run.Limits;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * The content of a granule's {@code MTD_TL.xml}.
 *
 * @param grids by resolution in metres
 */
record TileMetadata(int epsg, Map<Integer, Grid> grids, @Nullable String sourceL1c) {
  static TileMetadata read(Storage storage, FileLocation file) {
    XmlDocument xml = XmlDocument.read(storage, file);
    XmlDocument geocoding = xml.get("Tile_Geocoding");
    Map<Integer, Grid> grids = new TreeMap<>();
    for (int resolution : new int[] {10, 20, 60}) {
      XmlDocument size = at(geocoding, "Size", resolution);
      XmlDocument position = at(geocoding, "Geoposition", resolution);
      grids.put(
          resolution,
          new Grid(
              position.get("ULX").number(),
              position.get("ULY").number(),
              resolution,
              resolution,
              (int) size.get("NCOLS").positive(),
              (int) size.get("NROWS").positive()));
    }
    Grid finest = requireNonNull(grids.get(10));
    Limits.check(
        xml.file(), Math.max(finest.columns(), finest.rows()), Limits.TILE_SIDE, "pixels a side");
    if (!grids.values().stream().allMatch(finest::coversTheSameAs)) {
      throw xml.wrong("gives the resolutions different extents");
    }
    return new TileMetadata(
        geocoding.get("HORIZONTAL_CS_CODE").as(TileMetadata::utmCode),
        grids,
        xml.find("L1C_TILE_ID").map(XmlDocument::text).orElse(null));
  }

  private static int utmCode(String text) {
    if (!text.matches("EPSG:32[67](0[1-9]|[1-5]\\d|60)")) {
      throw new IllegalArgumentException(text);
    }
    return Integer.parseInt(text.substring("EPSG:".length()));
  }

  private static XmlDocument at(XmlDocument geocoding, String name, int resolution) {
    return geocoding.all(name).stream()
        .filter(element -> element.attribute("resolution").equals(Integer.toString(resolution)))
        .findFirst()
        .orElseThrow(() -> geocoding.wrong("has no " + name + " for " + resolution + " m"));
  }

  Grid grid(int resolution) {
    return requireNonNull(grids.get(resolution));
  }
}
