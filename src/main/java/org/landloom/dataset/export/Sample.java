package org.landloom.dataset.export;

import geotrellis.raster.Tile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.landloom.dataset.archive.BandImage;
import org.landloom.grid.TileValues;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.LandloomException;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.SensorBand;

/**
 * A patch with its pixels, as they are exported.
 *
 * @param images by the name that the export gives them
 */
record Sample(SelectedPatch patch, Map<String, BandImage> images) {

  /** Returns the sample with its spectral bands as reflectance x 10000, unless {@code raw}. */
  static Sample of(SelectedPatch patch, Map<String, BandImage> stored, boolean raw) {
    Map<String, BandImage> images = new LinkedHashMap<>(stored);
    if (!raw) {
      images.replaceAll((name, image) -> BandNames.isSpectral(name) ? withoutOffset(image) : image);
    }
    return new Sample(patch, images);
  }

  private static BandImage withoutOffset(BandImage image) {
    double factor = image.scaling().scale() / Scaling.TEN_THOUSANDTHS.scale();
    double shift = image.scaling().offset() / Scaling.TEN_THOUSANDTHS.scale();
    Tile pixels =
        TileValues.toPositiveShorts(image.channels().get(0), factor, shift, image.noData());
    return new BandImage(List.of(pixels), image.epsg(), image.grid(), Scaling.TEN_THOUSANDTHS, 0);
  }

  /** Returns the spectral bands, by name. */
  SortedMap<String, BandImage> spectral() {
    SortedMap<String, BandImage> bands = new TreeMap<>(images);
    bands.keySet().removeIf(name -> !BandNames.isSpectral(name));
    return bands;
  }

  static boolean isMeasure(String name) {
    return BandNames.column(name).filter(SensorBand::isMeasure).isPresent();
  }

  /** Returns an image that every patch of the export has. */
  BandImage image(String name) {
    BandImage image = images.get(name);
    if (image == null) {
      throw new LandloomException(
          "The patch %s has no %s. Check the archive with landloom verify."
              .formatted(patch.patchId(), name));
    }
    return image;
  }

  /** Returns the pixels a side of its finest image. */
  int side() {
    return images.values().stream().mapToInt(image -> image.grid().columns()).max().orElse(0);
  }

  Optional<BandImage> referenceMap() {
    return Optional.ofNullable(images.get(LabelLayer.REFERENCE_MAP.column()));
  }

  /**
   * Returns the percentage of pixels that the quality band has in some conditions, or 0 without
   * one.
   */
  double percentOf(QualityFlags.Condition... conditions) {
    return images.entrySet().stream()
        .flatMap(
            image ->
                BandNames.column(image.getKey())
                    .map(SensorBand::flags)
                    .map(
                        flags ->
                            flags.count(
                                image.getValue().channels().get(0), image.getValue().noData()))
                    .stream())
        .mapToDouble(counts -> counts.percent(conditions))
        .sum();
  }
}
