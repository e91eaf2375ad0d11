package org.landloom.tiles;

import geotrellis.proj4.CRS;
import geotrellis.raster.CellSize;
import geotrellis.raster.DataType;
import geotrellis.raster.GridBounds;
import geotrellis.raster.GridExtent;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.Raster;
import geotrellis.raster.RasterMetadata;
import geotrellis.raster.RasterSource;
import geotrellis.raster.ResampleTarget;
import geotrellis.raster.SourceName;
import geotrellis.raster.TargetCellType;
import geotrellis.raster.io.geotiff.OverviewStrategy;
import geotrellis.raster.reproject.ReprojectRasterExtent;
import geotrellis.raster.resample.ResampleMethod;
import geotrellis.vector.Extent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import scala.Option;
import scala.collection.JavaConverters;
import scala.collection.Seq;
import scala.collection.immutable.Map;
import scala.collection.immutable.Map$;
import spire.math.Integral;
import spire.math.Integral$;

/**
 * GeoTrellis's {@code RasterSource} in terms of one method, {@link #readWindows}.
 *
 * <p>It compiles only with src/stand-in on the source path. Subclasses must ask Kryo for Java's
 * serialization, because Spark's Kryo cannot handle records.
 */
abstract class WindowedRasterSource extends RasterSource {
  private static final long serialVersionUID = 1L;

  /** The arithmetic of a source's columns and rows, which are longs. */
  static final Integral<Object> LONGS = Integral$.MODULE$.LongIsIntegral();

  private final SourceName name;
  private final CRS crs;
  private final GridExtent<Object> gridExtent;
  private final int bandCount;
  private final DataType cellType;

  WindowedRasterSource(
      SourceName name, CRS crs, GridExtent<Object> gridExtent, int bandCount, DataType cellType) {
    this.name = name;
    this.crs = crs;
    this.gridExtent = gridExtent;
    this.bandCount = bandCount;
    this.cellType = cellType;
  }

  /**
   * Hands over some bands of each window, with the window's place in the plan.
   *
   * @param plan windows within the grid, best in reading order
   */
  abstract void readWindows(
      List<Window> plan, List<Integer> bands, ObjIntConsumer<MultibandTile> consumer);

  /** Returns the same ground on other pixels. */
  RasterSource warped(CRS target, GridExtent<Object> pixels, ResampleMethod method) {
    return new WarpedRasterSource(this, target, pixels, method);
  }

  static Extent extentOf(Grid grid) {
    return Extent.apply(grid.bounds());
  }

  static Grid gridOf(GridExtent<Object> pixels) {
    return new Grid(
        pixels.extent().xmin(),
        pixels.extent().ymax(),
        pixels.cellwidth(),
        pixels.cellheight(),
        Math.toIntExact(whole(pixels.cols())),
        Math.toIntExact(whole(pixels.rows())));
  }

  /** Scala boxes a column or row as Integer or Long, by where it came from. */
  private static long whole(Object number) {
    return ((Number) number).longValue();
  }

  final Grid grid() {
    return gridOf(gridExtent);
  }

  @Override
  public final Option<Raster<MultibandTile>> read(Extent extent, Seq<Object> bands) {
    return read(gridExtent.gridBoundsFor(extent, false), bands);
  }

  @Override
  public final Option<Raster<MultibandTile>> read(GridBounds<Object> bounds, Seq<Object> bands) {
    List<Integer> wanted =
        JavaConverters.seqAsJavaList(bands).stream()
            .map(band -> Objects.checkIndex((Integer) band, bandCount))
            .toList();
    Grid grid = grid();
    long left = Math.max(0, whole(bounds.colMin()));
    long top = Math.max(0, whole(bounds.rowMin()));
    long right = Math.min(grid.columns() - 1, whole(bounds.colMax())) + 1;
    long bottom = Math.min(grid.rows() - 1, whole(bounds.rowMax())) + 1;
    if (left >= right || top >= bottom || wanted.isEmpty()) {
      return Option.empty();
    }
    Window window = Window.between((int) left, (int) top, (int) right, (int) bottom);
    if ((right - left) * (bottom - top) > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "%s x %s pixels do not fit one tile. Read %s in parts."
              .formatted(window.width(), window.height(), name));
    }
    List<MultibandTile> read = new ArrayList<>();
    readWindows(List.of(window), wanted, (tile, index) -> read.add(tile));
    return Option.apply(new Raster<>(read.get(0), extentOf(grid.part(window))));
  }

  @Override
  public final RasterSource resample(
      ResampleTarget target, ResampleMethod method, OverviewStrategy strategy) {
    GridExtent<Object> pixels = target.apply(() -> gridExtent, LONGS);
    // tileToLayout asks for this even where the pixels are already the layout's.
    return gridOf(pixels).matches(grid()) ? this : warped(crs, pixels, method);
  }

  @Override
  public final RasterSource reprojection(
      CRS targetCrs, ResampleTarget target, ResampleMethod method, OverviewStrategy strategy) {
    GridExtent<Object> pixels =
        target.apply(() -> ReprojectRasterExtent.apply(gridExtent, crs, targetCrs, LONGS), LONGS);
    return warped(targetCrs, pixels, method);
  }

  @Override
  public final RasterSource convert(TargetCellType target) {
    return new ConvertedRasterSource(this, target);
  }

  @Override
  public Option<TargetCellType> targetCellType() {
    return Option.empty();
  }

  @Override
  public final RasterMetadata metadata() {
    return this;
  }

  @Override
  public final SourceName name() {
    return name;
  }

  @Override
  public final CRS crs() {
    return crs;
  }

  @Override
  public final GridExtent<Object> gridExtent() {
    return gridExtent;
  }

  @Override
  public final int bandCount() {
    return bandCount;
  }

  @Override
  public final DataType cellType() {
    return cellType;
  }

  @Override
  public final scala.collection.immutable.List<CellSize> resolutions() {
    return JavaConverters.asScalaBuffer(List.of(cellSize())).toList();
  }

  @Override
  public final Map<String, String> attributes() {
    return Map$.MODULE$.empty();
  }

  @Override
  public final Map<String, String> attributesForBand(int band) {
    return attributes();
  }

  @Override
  public final String toString() {
    return "RasterSource(%s, %s x %s, %s)".formatted(name, cols(), rows(), cellType);
  }
}
