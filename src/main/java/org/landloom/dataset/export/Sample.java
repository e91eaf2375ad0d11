package org.landloom.dataset.export;

import geotrellis.raster.Tile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.landloom.dataset.archive.BandImage;
import org.landloom.dataset.archive.PixelFile;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.scene.Band;
import org.landloom.scene.Scaling;

/**
 * A patch with its pixels, as they are exported.
 *
 * @param images by the name of their column
 */
record Sample(SelectedPatch patch, Map<String, BandImage> images) {
  private static final Scaling TEN_THOUSANDTHS = new Scaling(0.0001, 0);

  /** Returns the sample with its spectral bands as reflectance x 10000, unless {@code raw}. */
  static Sample of(SelectedPatch patch, Map<String, BandImage> stored, boolean raw) {
    Map<String, BandImage> images = new LinkedHashMap<>(stored);
    if (!raw) {
      images.replaceAll((name, image) -> isSpectral(name) ? withoutOffset(image) : image);
    }
    return new Sample(patch, images);
  }

  private static boolean isSpectral(String column) {
    return !column.equals(PixelFile.REFERENCE_MAP) && Band.valueOf(column).isSpectral();
  }

  private static BandImage withoutOffset(BandImage image) {
    double factor = image.scaling().scale() / TEN_THOUSANDTHS.scale();
    double shift = image.scaling().offset() / TEN_THOUSANDTHS.scale();
    Tile pixels =
        TileValues.toPositiveShorts(image.channels().get(0), factor, shift, image.noData());
    return new BandImage(List.of(pixels), image.epsg(), image.grid(), TEN_THOUSANDTHS, 0);
  }

  /** Returns the spectral bands, by name. */
  SortedMap<String, BandImage> spectral() {
    SortedMap<String, BandImage> bands = new TreeMap<>(images);
    bands.keySet().removeIf(name -> !isSpectral(name));
    return bands;
  }

  Optional<BandImage> referenceMap() {
    return Optional.ofNullable(images.get(PixelFile.REFERENCE_MAP));
  }

  /** Returns the percentage of pixels in some scene classes, or 0 without SCL. */
  double percentOf(IntPredicate sceneClass) {
    BandImage scl = images.get(Band.SCL.name());
    if (scl == null) {
      return 0;
    }
    int[] counts = TileValues.histogram(scl.channels().get(0), 256);
    return 100.0
        * IntStream.range(0, counts.length).filter(sceneClass).map(value -> counts[value]).sum()
        / Tiles.size(scl.channels().get(0));
  }
}
