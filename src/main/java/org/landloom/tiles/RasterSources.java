package org.landloom.tiles;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.RasterSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.format.RasterFile;
import org.landloom.format.image.ImageFile;
import org.landloom.grid.SampleType;
import org.landloom.run.BadInputException;
import org.landloom.scene.Band;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.input.ValueOverride;
import org.landloom.scene.sensor.BandNames;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;

/**
 * Opens GeoTIFF and JPEG 2000 files as GeoTrellis raster sources, without GDAL.
 *
 * <pre>{@code
 * RasterSource red = RasterSources.open(spark, "s3a://bucket/T29UNU_20221005T115411_B04_10m.jp2");
 * RDD<Tuple2<SpatialKey, MultibandTile>> tiles =
 *     RasterSourceRDD.spatial(red, layout, spark.sparkContext());
 * }</pre>
 *
 * <ul>
 *   <li>A source is immutable and serializable, and holds no file open between reads.
 *   <li>Cells have the stored values. The cell type has the no-data value that the file declares. A
 *       JPEG 2000 file declares none, and has its sensor's if it is named after a band.
 *   <li>Resampling and reprojection start from the full resolution, whatever the overview strategy.
 * </ul>
 */
public final class RasterSources {
  private RasterSources() {}

  /**
   * Opens a file with Hadoop's default settings.
   *
   * @param path a local path or a URI that Hadoop reads, also into a zip: {@code a.zip!/b.jp2}
   * @throws BadInputException if the file is missing or damaged, or does not say where it lies, or
   *     is in a CRS that GeoTrellis cannot hold. Reads throw it for damage that only they find.
   */
  public static RasterSource open(String path) {
    return open(new Storage(new Configuration()), path);
  }

  /** Like {@link #open(String)}, with a session's Hadoop settings, which the source keeps. */
  public static RasterSource open(SparkSession spark, String path) {
    return open(Storage.of(spark), path);
  }

  /**
   * Opens one band of any product that landloom reads: of a SAFE folder or its zip, a Landsat
   * scene, a MODIS tile, a NetCDF file or a stack. Of several dates in one file, the first is
   * taken.
   *
   * @param band by its own name, such as B04, or by a common one, such as red
   */
  public static RasterSource band(SparkSession spark, String product, String band) {
    Storage storage = Storage.of(spark);
    List<SceneInput> found = new SceneFinder(storage).find(List.of(product));
    if (found.size() > 1) {
      throw new BadInputException(
          product + " holds " + found.size() + " scenes. Give the path of one.");
    }
    return of(storage, described(storage, found.get(0), BandNames.asked(band).orElse(band)));
  }

  private static Band described(Storage storage, SceneInput input, String name) {
    return input
        .readFirst(storage, SceneOptions.selecting(List.of(name), null, ValueOverride.NONE))
        .band(name);
  }

  private static RasterSource of(Storage storage, Band band) {
    return new BandRasterSource(
        band.source().file().fileName(),
        () -> band.open(storage),
        band.frame(),
        band.channels(),
        band.noData());
  }

  /** A SAFE product's metadata knows where its images lie, and that 0 is no-data. */
  private static Optional<Band> inProduct(Storage storage, Path image) {
    Path product = image;
    while (product != null && !product.getName().endsWith(".SAFE")) {
      product = product.getParent();
    }
    Path safe = product;
    Optional<BandNames.Word> word =
        BandNames.within(FilenameUtils.removeExtension(image.getName()));
    if (product == null
        || word.isEmpty()
        || storage.glob(new Path(product, "MTD_MSI*.xml")).isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(word.get())
        .filter(own -> own.metres() == 0 || own.metres() == own.band().metres())
        .map(own -> own.band().name())
        .map(name -> described(storage, SceneInput.of(requireNonNull(safe)), name))
        .filter(band -> band.source().file().path().equals(image));
  }

  private static RasterSource open(Storage storage, String typed) {
    Path path = storage.path(typed);
    storage.existing(path);
    return inProduct(storage, path)
        .map(band -> of(storage, band))
        .orElseGet(() -> alone(storage, path));
  }

  private static RasterSource alone(Storage storage, Path path) {
    String name = Storage.display(path);
    FileLocation location = new FileLocation(path, null);
    try (ImageFile file = ImageFile.open(storage, location)) {
      RasterFile.Layout layout = file.stored().layout();
      Optional<SampleType> masked = file.maskedType();
      SampleType type = masked.orElse(layout.type());
      // ESA's JPEG 2000 files declare no no-data value.
      double fill =
          path.getName().matches("(?is).*\\.tiff?")
              ? Double.NaN
              : BandNames.within(FilenameUtils.removeExtension(path.getName()))
                  .map(word -> word.band().valid().fill())
                  .orElse(Double.NaN);
      double noData = file.noData(0, masked);
      return new BandRasterSource(
          name,
          () -> ImageFile.pixels(storage, location, type),
          file.frame(),
          IntStream.range(0, layout.channels()).boxed().toList(),
          Double.isNaN(noData) ? fill : noData);
    }
  }
}
