package org.landloom.analysis.phenology.image;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.mosaic.BlockRun;
import org.landloom.analysis.phenology.Census;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.format.tiff.CogLayout;
import org.landloom.grid.Window;
import org.landloom.storage.ByteSource;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/** The finished tiles of a run in its work folder. Each is a file of chunks. */
record TileStore(Storage storage, Path folder) implements Serializable {
  /** A piece of one raster, within one tile of its file. */
  record Chunk(RunRecord.Raster raster, Window window, String file, long offset, int length)
      implements Serializable {}

  record Receipt(Window tile, Census census, List<Chunk> chunks) implements BlockRun.Done {
    @Override
    public List<String> files() {
      return chunks.stream().map(Chunk::file).distinct().toList();
    }
  }

  Receipt write(Window tile, Census census, SortedMap<RunRecord.Raster, SeasonPlanes> rasters) {
    String name = tile.column() + "-" + tile.row();
    List<Chunk> chunks = new ArrayList<>();
    try (PendingFile out = storage.create(new Path(folder, name))) {
      rasters.forEach(
          (raster, planes) -> {
            for (Window part : tile.cut(CogLayout.TILE)) {
              byte[] bytes = planes.pack(part);
              chunks.add(new Chunk(raster, part, name, out.size(), bytes.length));
              out.write(bytes);
            }
          });
      out.commit();
    }
    return new Receipt(tile, census, chunks);
  }

  /** Puts a window of a raster together from those of its chunks that lie in it. */
  SeasonPlanes read(RunRecord.Raster raster, Window window, List<Chunk> chunks) {
    SeasonPlanes planes = new SeasonPlanes(raster, window);
    for (Chunk chunk : chunks) {
      if (chunk.window.overlaps(window)) {
        try (ByteSource source = storage.open(new Path(folder, chunk.file))) {
          planes.paste(chunk.window, source.read(chunk.offset, chunk.length));
        }
      }
    }
    return planes;
  }
}
