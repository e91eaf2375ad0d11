package org.landloom.tiles;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import geotrellis.raster.ArrayMultibandTile;
import geotrellis.raster.DataType;
import geotrellis.raster.GridExtent;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.StringName;
import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;

/**
 * Some channels of an image file, with their stored values. A raster source cannot be closed, so
 * each read opens the file, decodes the blocks that it needs, and closes it.
 */
@DefaultSerializer(JavaSerializer.class)
final class BandRasterSource extends WindowedRasterSource {
  private static final long serialVersionUID = 1L;

  /** Opens the file anew at each call, on any machine. */
  interface Opener extends Supplier<RasterFile>, Serializable {}

  private final String file;
  private final Opener opener;
  private final List<Integer> channels;
  private final double noData;

  /**
   * Opens the file once, for its type.
   *
   * @param channels the file's channel of each band, counted from 0
   * @param noData see {@link Tiles#withNoData}
   * @throws BadInputException if the file lacks the frame's size or a channel
   */
  BandRasterSource(String name, Opener opener, Frame frame, List<Integer> channels, double noData) {
    super(
        new StringName(name),
        CrsConversion.toGeoTrellis(frame.crs()),
        gridExtentOf(frame.grid()),
        channels.size(),
        cellTypeOf(name, opener, frame.grid(), channels, noData));
    this.file = name;
    this.opener = opener;
    this.channels = List.copyOf(channels);
    this.noData = noData;
  }

  private static GridExtent<Object> gridExtentOf(Grid grid) {
    return new GridExtent<>(
        extentOf(grid),
        grid.cellWidth(),
        grid.cellHeight(),
        (long) grid.columns(),
        (long) grid.rows(),
        LONGS);
  }

  private static DataType cellTypeOf(
      String name, Opener opener, Grid grid, List<Integer> channels, double noData) {
    try (RasterFile image = opener.get()) {
      check(name, image.layout(), grid, channels);
      return Tiles.withNoData(Tiles.blank(image.layout().type(), 1, 1), noData).cellType();
    }
  }

  private static void check(
      String name, RasterFile.Layout layout, Grid grid, List<Integer> channels) {
    if (layout.columns() != grid.columns() || layout.rows() != grid.rows()) {
      throw new BadInputException(
          "%s has %s x %s pixels, where %s x %s are expected. Check that it is the right file."
              .formatted(name, layout.columns(), layout.rows(), grid.columns(), grid.rows()));
    }
    for (int channel : channels) {
      if (channel >= layout.channels()) {
        throw new BadInputException(
            "%s has no band %s. Check that it is the right file.".formatted(name, channel + 1));
      }
    }
  }

  @Override
  void readWindows(List<Window> plan, List<Integer> bands, ObjIntConsumer<MultibandTile> consumer) {
    List<Integer> wanted = bands.stream().map(channels::get).toList();
    try (RasterFile image = opener.get()) {
      // The file may have been replaced since the source was made.
      check(file, image.layout(), grid(), wanted);
      BlockCache blocks = new BlockCache(image, plan, wanted.stream().distinct().toList());
      for (int index = 0; index < plan.size(); index++) {
        Tile[] tiles = new Tile[wanted.size()];
        for (int band = 0; band < tiles.length; band++) {
          tiles[band] = Tiles.withNoData(blocks.read(index, wanted.get(band)), noData);
        }
        consumer.accept(new ArrayMultibandTile(tiles), index);
      }
    }
  }
}
