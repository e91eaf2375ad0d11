package org.landloom.format.jpeg2000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.testing.Rasters;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

class Jpeg2000FileTest {
  @TempDir Path folder;

  private static int value(int column, int row) {
    return (column * 653 + row * 40_009) % 65_536;
  }

  private Path image() {
    Tile pixels = Tiles.blank(SampleType.UINT16, 100, 70);
    IntStream.range(0, Tiles.size(pixels))
        .forEach(i -> Tiles.set(pixels, i, value(i % 100, i / 100)));
    return Texts.write(folder.resolve("a.jp2"), Jpeg2000Codec.encode(List.of(pixels), 32));
  }

  private static Jpeg2000File open(Path file) {
    return (Jpeg2000File) Rasters.open(file);
  }

  private static void assertHolds(Tile pixels, Window window) {
    assertThat(IntStream.range(0, Tiles.size(pixels)).map(i -> (int) Tiles.get(pixels, i)))
        .containsExactlyElementsOf(
            IntStream.range(0, window.width() * window.height())
                .mapToObj(
                    i ->
                        value(
                            window.column() + i % window.width(),
                            window.row() + i / window.width()))
                .toList());
  }

  @Test
  void windowsAcrossTilesAreExactAndEachTileIsDecodedOnce() {
    List<Window> plan =
        List.of(new Window(20, 20, 30, 30), new Window(40, 25, 30, 30), new Window(95, 65, 5, 5));
    List<Window> decoded = new ArrayList<>();
    try (RasterFile file = open(image())) {
      BlockCache cache =
          new BlockCache(
              new RasterFile() {
                @Override
                public RasterFile reduced(int columns) {
                  return this;
                }

                @Override
                public Layout layout() {
                  return file.layout();
                }

                @Override
                public List<Tile> read(Window window) {
                  decoded.add(window);
                  return file.read(window);
                }

                @Override
                public void close() {}
              },
              plan);
      IntStream.range(0, plan.size()).forEach(i -> assertHolds(cache.read(i, 0), plan.get(i)));
    }
    // Six tiles under the first two windows and two under the third, of twelve.
    assertThat(decoded).hasSize(8).contains(Window.between(20, 20, 32, 32));
  }

  @Test
  void fileCutOffAtAnyLengthIsRefused() {
    Path file = image();
    byte[] whole = Texts.bytes(file);
    IntStream.concat(
            IntStream.iterate(0, n -> n < whole.length, n -> n + 37),
            IntStream.of(whole.length - 2, whole.length - 1))
        .forEach(
            length ->
                assertThatThrownBy(() -> open(Texts.write(file, Arrays.copyOf(whole, length))))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("a.jp2 is cut off"));
  }

  @Test
  void fileWhoseEndIsZerosIsRefused() {
    byte[] bytes = Texts.bytes(image());
    Arrays.fill(bytes, bytes.length - 30, bytes.length, (byte) 0);
    assertThatThrownBy(() -> open(Texts.write(folder.resolve("a.jp2"), bytes)))
        .hasMessageContaining("cut off");
  }

  @Test
  void systemLibraryStandsInForTheBundledOne() {
    Shared.gdal("gdalinfo");
    OpenJpeg system = OpenJpeg.load(List.of("/no/such/library.so"), Jpeg2000Codec.SYSTEM);
    Window window = new Window(33, 35, 20, 10);
    try (Jpeg2000File file = open(image())) {
      assertHolds(file.read(system, window, 0).get(0), window);
    }
  }

  @Test
  void withoutAnyLibraryTheErrorSaysWhatToInstall() {
    assertThatThrownBy(() -> OpenJpeg.load(List.of(), List.of("no-such-library")))
        .hasMessageContaining("libopenjp2-7");
  }
}
