package org.landloom.format.image;

import geotrellis.raster.Tile;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.landloom.format.RasterFile;
import org.landloom.grid.GeoTransform;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.locationtech.jts.geom.Envelope;

/**
 * A mirrored or rotated image on a north-up grid. Each pixel is the one under its centre, so a
 * mirrored image keeps them all.
 *
 * @param outside by channel, the value in the corners around a rotated image
 */
record NorthUpImage(
    RasterFile file, GeoTransform transform, SampleType type, IntToDoubleFunction outside)
    implements ImageView {
  private static final int BLOCK = 512;

  private Grid grid() {
    return transform.northUp(file.layout().columns(), file.layout().rows());
  }

  @Override
  public Layout layout() {
    Grid grid = grid();
    return new Layout(grid.columns(), grid.rows(), file.layout().channels(), type, BLOCK, BLOCK);
  }

  @Override
  public List<Tile> read(Window window, List<Integer> channels) {
    Grid grid = grid().part(window);
    int[] columns = new int[window.size()];
    int[] rows = new int[window.size()];
    Envelope box = new Envelope();
    for (int i = 0; i < columns.length; i++) {
      double x = grid.ulx() + (i % window.width() + 0.5) * grid.cellWidth();
      double y = grid.uly() - (Math.floorDiv(i, window.width()) + 0.5) * grid.cellHeight();
      columns[i] = (int) Math.floor(transform.column(x, y));
      rows[i] = (int) Math.floor(transform.row(x, y));
      if (columns[i] >= 0
          && rows[i] >= 0
          && columns[i] < file.layout().columns()
          && rows[i] < file.layout().rows()) {
        box.expandToInclude(columns[i], rows[i]);
      }
    }
    List<Tile> tiles =
        channels.stream()
            .map(
                channel ->
                    Tiles.filled(
                        type, window.width(), window.height(), outside.applyAsDouble(channel)))
            .toList();
    if (box.isNull()) {
      return tiles;
    }
    Window source =
        Window.between(
            (int) box.getMinX(),
            (int) box.getMinY(),
            (int) box.getMaxX() + 1,
            (int) box.getMaxY() + 1);
    List<Tile> stored = ImageView.whole(file, source, channels);
    for (int i = 0; i < columns.length; i++) {
      for (int c = 0; c < tiles.size() && box.contains(columns[i], rows[i]); c++) {
        Tiles.set(
            tiles.get(c),
            i,
            Tiles.get(
                stored.get(c),
                (rows[i] - source.row()) * source.width() + columns[i] - source.column()));
      }
    }
    return tiles;
  }

  @Override
  public void close() {
    file.close();
  }
}
