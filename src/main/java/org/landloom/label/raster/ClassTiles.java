package org.landloom.label.raster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.run.BadInputException;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** The files of one class raster. They may differ in grid and CRS, and overlap at their edges. */
public record ClassTiles(List<ClassTile> tiles) implements Serializable {

  /**
   * Describes files, or throws {@link BadInputException} if two cover the same ground: they could
   * be two years of one map.
   */
  public static ClassTiles open(
      Storage storage, List<Path> files, @Nullable String band, @Nullable String crs) {
    List<ClassTile> tiles =
        files.stream().map(file -> ClassTile.open(storage, file, band, crs)).toList();
    List<Envelope> boxes = tiles.stream().map(tile -> tile.frame().grid().bounds()).toList();
    for (int i = 0; i < tiles.size(); i++) {
      for (int j = 0; j < i; j++) {
        double shared = boxes.get(i).intersection(boxes.get(j)).getArea();
        if (shared > 0.5 * Math.min(boxes.get(i).getArea(), boxes.get(j).getArea())
            && tiles.get(i).frame().crs().equals(tiles.get(j).frame().crs())) {
          throw new BadInputException(
              "%s and %s cover the same ground, so they are not tiles of one map. Give one of them, or keep each map in a folder of its own."
                  .formatted(Storage.display(files.get(j)), Storage.display(files.get(i))));
        }
      }
    }
    return new ClassTiles(tiles);
  }

  /** Returns the tiles that may lie under a rectangle. */
  public List<ClassTile> under(Crs crs, Envelope area) {
    Frame site = new Frame(Grid.over(area, 1), crs);
    Envelope around = area.copy();
    around.expandBy(2 * area.getDiameter() + 1000 / crs.metresPerUnit());
    Map<Crs, Envelope> boxes = new HashMap<>();
    List<ClassTile> found = new ArrayList<>();
    for (ClassTile tile : tiles) {
      Crs own = tile.frame().crs();
      Envelope box = boxes.computeIfAbsent(own, site::boundsIn).copy();
      box.expandBy(own.equals(crs) ? 0 : box.getDiameter() / 100);
      for (int turn : own.isGeographic() ? List.of(0, -360, 360) : List.of(0)) {
        Envelope turned = box.copy();
        turned.translate(turn, 0);
        Coordinate shared = turned.intersection(tile.frame().grid().bounds()).centre();
        // Far outside its zone, a projection gives numbers that do not lead back.
        double[] back =
            shared == null ? null : own.convert(new double[] {shared.x - turn, shared.y}, crs);
        if (back != null && (own.isGeographic() || around.contains(back[0], back[1]))) {
          found.add(tile);
          break;
        }
      }
    }
    return found;
  }

  /** Tells whether the types alone show that every code is its own value in a class map. */
  public boolean hasSmallCodes() {
    return tiles.stream().allMatch(ClassTile::hasSmallCodes);
  }
}
