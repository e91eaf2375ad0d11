package org.landloom.acquire.catalog;

import geotrellis.raster.Tile;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogWriter;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.page.Pictures;
import org.landloom.run.BadInputException;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneReader;
import org.landloom.scene.input.SafeChecksums;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.storage.FileNames;
import org.landloom.storage.FolderLock;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;
import org.landloom.storage.result.ResultFolder;

/**
 * Draws a picture of each product, a product to a task, decoding no finer than the picture needs.
 */
public final class RgbJob {
  private static final int SAMPLE_SIZE = 400;
  private static final String NARROW_NIR = "B8A";

  /**
   * What a run did.
   *
   * @param present pictures that were there already
   */
  public record Result(int drawn, int present, List<Failure> failures) {}

  private RgbJob() {}

  /** Draws the products that have no picture yet, or all if the settings say to overwrite. */
  public static Result run(
      SparkSession spark, List<Catalog.Entry> products, RgbSettings settings, Journal journal) {
    Storage storage = Storage.of(spark);
    Path out = storage.path(settings.out());
    try (FolderLock lock = ResultFolder.ofItems(storage, out, journal)) {
      Result result = drawAll(spark, products, out, settings, journal);
      lock.check();
      PendingFile.removeRemnants(storage, out);
      return result;
    }
  }

  private static Result drawAll(
      SparkSession spark,
      List<Catalog.Entry> products,
      Path out,
      RgbSettings settings,
      Journal journal) {
    Storage storage = Storage.of(spark);
    Map<Path, Catalog.Entry> files = new LinkedHashMap<>();
    products.forEach(entry -> files.putIfAbsent(file(out, entry, settings), entry));
    List<Catalog.Entry> left =
        files.entrySet().stream()
            .filter(file -> settings.overwrite() || storage.status(file.getKey()).isEmpty())
            .map(Map.Entry::getValue)
            .toList();
    if (left.size() < files.size()) {
      journal.note("pictures that are there stay as they are; --overwrite draws them again");
    }
    Progress progress = journal.progress(left.size(), "pictures");
    List<Failure> failures = new ArrayList<>();
    TaskResults.<Catalog.Entry, List<Failure>>map(
        spark,
        left,
        1,
        entry -> {
          try {
            draw(storage, storage.path(entry.path()), settings, file(out, entry, settings));
            return List.of();
          } catch (BadInputException e) {
            return List.of(Failure.of(entry.product().name(), e));
          }
        },
        own -> {
          failures.addAll(own);
          progress.advance(1);
        });
    return new Result(left.size() - failures.size(), files.size() - left.size(), failures);
  }

  private static Path file(Path out, Catalog.Entry entry, RgbSettings settings) {
    return new Path(
        out,
        FileNames.safe(entry.product().name())
            + "_"
            + settings.label(entry.product().name())
            + settings.ending());
  }

  private static void draw(Storage storage, Path product, RgbSettings settings, Path file) {
    Scene scene = scene(storage, product, settings.bands(), settings.size());
    SafeChecksums.verify(storage, scene);
    List<Band> bands =
        settings.bands().stream()
            .map(band -> scene.find(band).orElseGet(() -> scene.band(NARROW_NIR)))
            .toList();
    Frame finest = scene.frame();
    Grid small = finest.grid().shrunk(Math.min(SAMPLE_SIZE, settings.size()));
    Stretch stretch;
    try (View sample =
        new View(storage, bands, new Frame(small, finest.crs()), List.of(small.all()))) {
      stretch = Stretch.of(sample.next());
    }
    Grid grid = finest.grid().shrunk(settings.size());
    CogLayout layout =
        new CogLayout(grid, finest.crs(), SampleType.UINT8, 0.0, CogLayout.RGB, List.of(), 1, 0);
    List<Window> windows = layout.tiles(0).stream().map(layout::window).toList();
    try (View view = new View(storage, bands, new Frame(grid, finest.crs()), windows)) {
      if (settings.format().equals("cog")) {
        CogWriter.write(
            storage, file, layout, window -> channels(colours(view.next(), stretch), window));
        return;
      }
      BufferedImage image =
          new BufferedImage(
              grid.columns(),
              grid.rows(),
              settings.format().equals("png")
                  ? BufferedImage.TYPE_4BYTE_ABGR
                  : BufferedImage.TYPE_3BYTE_BGR);
      for (Window window : windows) {
        image.setRGB(
            window.column(),
            window.row(),
            window.width(),
            window.height(),
            colours(view.next(), stretch),
            0,
            window.width());
      }
      storage.write(file, Pictures.encode(image, settings.format()));
    }
  }

  /** B08 comes only at 10 m. B8A sees the same light, and stands in where B08 is missing. */
  private static Scene scene(Storage storage, Path product, List<String> bands, int size) {
    try {
      return SceneInput.of(product)
          .readFirst(storage, SceneOptions.drawing(bands.stream().distinct().toList(), size));
    } catch (BadInputException e) {
      List<String> others =
          bands.stream().map(band -> band.matches("B08|nir") ? NARROW_NIR : band).toList();
      if (others.equals(bands) || !e.getMessage().matches("(?s).*band (B08|nir).*")) {
        throw e;
      }
      return scene(storage, product, others, size);
    }
  }

  /** Returns ARGB, and 0 where a channel has no data. */
  private static int[] colours(List<float[]> channels, Stretch stretch) {
    int[] colours = new int[channels.get(0).length];
    Arrays.setAll(
        colours,
        i -> {
          int red = stretch.apply(0, channels.get(0)[i]);
          int green = stretch.apply(1, channels.get(1)[i]);
          int blue = stretch.apply(2, channels.get(2)[i]);
          return red * green * blue == 0 ? 0 : 0xFF000000 | (red << 16) | (green << 8) | blue;
        });
    return colours;
  }

  private static List<Tile> channels(int[] colours, Window window) {
    return IntStream.of(16, 8, 0)
        .mapToObj(
            shift -> {
              Tile channel = Tiles.blank(SampleType.UINT8, window.width(), window.height());
              Tiles.set(
                  channel,
                  0,
                  IntStream.of(colours).map(colour -> (colour >> shift) & 0xFF).toArray(),
                  colours.length);
              return channel;
            })
        .toList();
  }

  /** The reflectance of some bands on a grid, one planned window after another. */
  private static final class View implements AutoCloseable {
    private final List<Band> bands;
    private final List<Window> windows;
    private final SceneReader reader;
    private int index;

    View(Storage storage, List<Band> bands, Frame frame, List<Window> windows) {
      this.bands = bands;
      this.windows = windows;
      this.reader =
          SceneReader.ofOverviews(
              storage, bands, windows.stream().map(frame::part).toList(), frame.grid().columns());
    }

    List<float[]> next() {
      int step = index++;
      Window window = windows.get(step);
      return bands.stream()
          .map(
              band ->
                  TileValues.toFloats(
                      reader.tile(band, step, window.width(), window.height()).band(0),
                      band.scaling().scale(),
                      band.scaling().offset(),
                      band.noData()))
          .toList();
    }

    @Override
    public void close() {
      reader.close();
    }
  }
}
