package geotrellis.raster;

/**
 * What javac sees in place of GeoTrellis's interface of this name while it compiles src/main. No
 * class file is made from it, and at run time the real one serves.
 *
 * <p>The real one has {@code N cols()} and {@code N rows()}, which {@code RasterSource} implements
 * by synthetic bridges to methods that return {@code long}. javac ignores such bridges, and so
 * refuses every Java subclass of {@code RasterSource}. This one lacks the two methods; {@code
 * Tiles.width} and {@code Tiles.height} give a tile's size.
 */
public interface Grid<N> extends scala.Serializable {
  default int cols$mcI$sp() {
    throw new UnsupportedOperationException();
  }

  default int rows$mcI$sp() {
    throw new UnsupportedOperationException();
  }
}
