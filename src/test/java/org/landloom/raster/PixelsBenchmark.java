package org.landloom.raster;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.landloom.storage.FileLocation;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Decoding a codec tile of 1024 px with 9 bits of noise, and the work on one 120 px band. */
@State(Scope.Thread)
public class PixelsBenchmark {
  private final Pixels band = noise(120);
  private final RasterFile file = encoded(noise(1024));

  private static Pixels noise(int size) {
    Random random = new Random(1);
    Pixels pixels = new Pixels(SampleType.UINT16, size, size);
    IntStream.range(0, pixels.size()).forEach(i -> pixels.set(i, 1000 + random.nextInt(512)));
    return pixels;
  }

  private static RasterFile encoded(Pixels pixels) {
    Path path =
        Texts.write(
            Path.of("target", "benchmark-tile.jp2"),
            Jpeg2000Codec.encode(List.of(pixels), pixels.width()));
    return RasterFile.open(TestSpark.STORAGE, new FileLocation(TestSpark.hadoop(path), null));
  }

  @Benchmark
  public List<Pixels> decodeTile() {
    return file.read(new Window(0, 0, 1024, 1024));
  }

  @Benchmark
  public List<Pixels> decodeHalfTile() {
    return file.read(new Window(0, 0, 1024, 512));
  }

  @Benchmark
  public Statistics statistics() {
    return band.statistics(0);
  }
}
