package org.landloom.acquire.correct;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.hadoop.fs.Path;
import org.landloom.format.BlockCache;
import org.landloom.format.RasterFile;
import org.landloom.format.tiff.CogLayout;
import org.landloom.format.tiff.CogWriter;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.scene.Band;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.Provenance;
import org.landloom.scene.Scene;
import org.landloom.scene.input.SafeChecksums;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.input.ValueOverride;
import org.landloom.scene.sensor.Scaling;
import org.landloom.storage.FileNames;
import org.landloom.storage.ScratchFolder;
import org.landloom.storage.Storage;

/**
 * DOS1: the darkest objects of a band are taken to reflect 1%, and whatever they show above that to
 * be haze, which is subtracted from the whole band. Transmittance is taken to be 1. A band whose
 * darkest objects are below 1% is left as it is, and the cirrus band, which sees no ground, is
 * dropped.
 */
final class DarkObjectSubtraction {
  private static final double DARK_REFLECTANCE = 0.01;
  private static final int SATURATED = 0xFFFF;

  /** As in ESA's products, an offset leaves room for results just below 0. */
  private static final Scaling STORED = new Scaling(0.0001, -0.1);

  private DarkObjectSubtraction() {}

  /** Returns the reflectance of haze, from the counts of each stored value. 0 is no-data. */
  static double haze(long[] counts, Scaling scaling, double darkShare) {
    long valid = Arrays.stream(counts, 1, counts.length).sum();
    long needed = Math.max(1, (long) Math.ceil(valid * darkShare / 100));
    for (int value = 1; value < SATURATED; value++) {
      needed -= counts[value];
      if (needed <= 0) {
        return Math.max(0, scaling.apply(value) - DARK_REFLECTANCE);
      }
    }
    return 0;
  }

  /** Writes a folder of band GeoTIFFs, and returns it. */
  static Path correct(
      Storage storage,
      Path source,
      ProductSummary product,
      double darkShare,
      ScratchFolder scratch) {
    Scene scene =
        SceneInput.of(source)
            .readFirst(storage, SceneOptions.selecting(List.of(), null, ValueOverride.NONE));
    SafeChecksums.verify(storage, scene);
    String name = FileNames.safe(product.name()) + "_" + CorrectSettings.DOS1;
    Path folder = Storage.local(scratch.file(name));
    Map<String, Scaling> scalings = new LinkedHashMap<>();
    StringJoiner hazes =
        new StringJoiner(
            ", ",
            "Dark-object subtraction, not Sen2Cor. There is no scene classification. Haze taken"
                + " off: ",
            ".");
    for (Band band : scene.bands()) {
      if (band.type().isSpectral() && !band.type().commonName().equals("cirrus")) {
        double haze = correct(storage, band, darkShare, new Path(folder, band.name() + ".tif"));
        scalings.put(band.name(), STORED);
        hazes.add(String.format(Locale.ROOT, "%s %.4f", band.name(), haze));
      }
    }
    new Provenance(
            product.renamed(name, CorrectSettings.DOS1),
            product.name(),
            CorrectSettings.DOS1,
            scalings,
            hazes.toString())
        .write(storage, folder);
    return folder;
  }

  /**
   * The band is held in memory, 240 MB at most, because decoding it twice would double the time.
   */
  private static double correct(Storage storage, Band band, double darkShare, Path target) {
    CogLayout layout =
        new CogLayout(
            band.frame().grid(),
            band.frame().crs(),
            SampleType.UINT16,
            0.0,
            List.of(band.name()),
            List.of(),
            STORED.scale(),
            STORED.offset());
    List<Window> windows = layout.tiles(0).stream().map(layout::window).toList();
    Map<Window, Tile> tiles = new HashMap<>();
    long[] counts = new long[SATURATED + 1];
    try (RasterFile file = band.open(storage)) {
      if (file.layout().type() != SampleType.UINT16) {
        throw new BadInputException(
            band.source().file().fileName()
                + " does not hold an L1C product's 16-bit values. Give the product itself.");
      }
      BlockCache cache = new BlockCache(file, windows);
      for (Window window : windows) {
        Tile tile = cache.read(tiles.size(), band.channel());
        tiles.put(window, tile);
        for (int i = 0, size = Tiles.size(tile); i < size; i++) {
          counts[(int) Tiles.get(tile, i)]++;
        }
      }
    }
    double haze = haze(counts, band.scaling(), darkShare);
    int[] table = new int[SATURATED + 1];
    Arrays.setAll(
        table,
        value ->
            value == 0 || value == SATURATED
                ? value
                : (int)
                    Math.max(
                        1,
                        Math.min(
                            SATURATED - 1,
                            Math.round(
                                (band.scaling().apply(value) - haze - STORED.offset())
                                    / STORED.scale()))));
    CogWriter.write(
        storage,
        target,
        layout,
        window -> {
          Tile tile = requireNonNull(tiles.remove(window));
          int[] values = new int[Tiles.size(tile)];
          Arrays.setAll(values, i -> table[(int) Tiles.get(tile, i)]);
          Tiles.set(tile, 0, values, values.length);
          return List.of(tile);
        });
    return haze;
  }
}
