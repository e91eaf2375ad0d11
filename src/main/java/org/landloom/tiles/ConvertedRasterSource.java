package org.landloom.tiles;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.Raster;
import geotrellis.raster.TargetCellType;
import geotrellis.vector.Extent;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.landloom.grid.Window;
import scala.Option;

/** Another source in another cell type. What is resampled from it sees the converted cells. */
@DefaultSerializer(JavaSerializer.class)
final class ConvertedRasterSource extends WindowedRasterSource {
  private static final long serialVersionUID = 1L;

  private final WindowedRasterSource source;
  private final TargetCellType target;

  ConvertedRasterSource(WindowedRasterSource source, TargetCellType target) {
    super(source.name(), source.crs(), source.gridExtent(), source.bandCount(), target.cellType());
    this.source = source;
    this.target = target;
  }

  @Override
  void readWindows(List<Window> plan, List<Integer> bands, ObjIntConsumer<MultibandTile> consumer) {
    source.readWindows(
        plan,
        bands,
        (tile, index) -> {
          Extent extent = extentOf(grid().part(plan.get(index)));
          consumer.accept(target.apply(() -> new Raster<>(tile, extent)).tile(), index);
        });
  }

  @Override
  public Option<TargetCellType> targetCellType() {
    return Option.apply(target);
  }
}
