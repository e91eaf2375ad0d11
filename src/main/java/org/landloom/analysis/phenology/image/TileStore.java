package org.landloom.analysis.phenology.image;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.landloom.analysis.phenology.Census;
import org.landloom.analysis.phenology.RunRecord;
import org.landloom.format.tiff.CogLayout;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;
import org.landloom.storage.Json;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;

/**
 * The finished tiles of a run, which outlive a kill. Each is a file of chunks, and then a receipt.
 */
record TileStore(Storage storage, Path folder) implements Serializable {
  /** A piece of one raster, within one tile of its file. */
  record Chunk(RunRecord.Raster raster, Window window, String file, long offset, int length)
      implements Serializable {}

  record Receipt(Window tile, Census census, List<Chunk> chunks) implements Serializable {}

  /** Returns the receipts of an earlier run. One that cannot be read costs only its tile. */
  Map<Window, Receipt> receipts() {
    List<FileStatus> files = storage.list(folder);
    Map<String, Long> sizes =
        files.stream()
            .collect(Collectors.toMap(file -> file.getPath().getName(), FileStatus::getLen));
    Map<Window, Receipt> receipts = new HashMap<>();
    for (FileStatus file : files) {
      if (file.getPath().getName().endsWith(".json")) {
        read(file.getPath())
            .filter(
                receipt ->
                    receipt.chunks.stream()
                        .allMatch(
                            chunk ->
                                chunk.offset + chunk.length <= sizes.getOrDefault(chunk.file, 0L)))
            .ifPresent(receipt -> receipts.put(receipt.tile, receipt));
      }
    }
    return receipts;
  }

  private Optional<Receipt> read(Path file) {
    try {
      return Optional.of(Json.parse(file.getName(), storage.readText(file), Receipt.class));
    } catch (BadInputException e) {
      return Optional.empty();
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
    Receipt receipt = new Receipt(tile, census, chunks);
    storage.writeText(new Path(folder, name + ".json"), Json.line(receipt));
    return receipt;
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
