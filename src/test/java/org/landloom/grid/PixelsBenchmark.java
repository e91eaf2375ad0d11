package org.landloom.grid;

import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.landloom.format.RasterFile;
import org.landloom.format.jpeg2000.Jpeg2000Codec;
import org.landloom.testing.Rasters;
import org.landloom.testing.Texts;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Decoding a codec tile of 1024 px with 9 bits of noise, and the work on one 120 px band. */
@State(Scope.Thread)
public class PixelsBenchmark {
  private final Tile band = noise(120);
  private final RasterFile file = encoded(noise(1024));

  private static Tile noise(int size) {
    Random random = new Random(1);
    Tile pixels = Tiles.blank(SampleType.UINT16, size, size);
    IntStream.range(0, Tiles.size(pixels))
        .forEach(i -> Tiles.set(pixels, i, 1000 + random.nextInt(512)));
    return pixels;
  }

  private static RasterFile encoded(Tile pixels) {
    Path path =
        Texts.write(
            Path.of("target", "benchmark-tile.jp2"),
            Jpeg2000Codec.encode(List.of(pixels), Tiles.width(pixels)));
    return Rasters.open(path);
  }

  @Benchmark
  public List<Tile> decodeTile() {
    return file.read(new Window(0, 0, 1024, 1024));
  }

  @Benchmark
  public List<Tile> decodeHalfTile() {
    return file.read(new Window(0, 0, 1024, 512));
  }

  @Benchmark
  public Statistics statistics() {
    return TileValues.statistics(band, 0);
  }
}
