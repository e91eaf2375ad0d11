package org.landloom.tiles;

import geotrellis.raster.RasterSource;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.landloom.format.RasterFile;
import org.landloom.format.jpeg2000.Jpeg2000File;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Frame;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;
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
 *       JPEG 2000 file declares none: {@code interpretAs} gives it one.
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

  private static RasterSource open(Storage storage, String typed) {
    Path path = storage.path(typed);
    String name = Storage.display(path);
    BandRasterSource.Opener opener = () -> image(storage.open(path));
    try (RasterFile file = opener.get()) {
      return new BandRasterSource(
          name,
          opener,
          frame(name, file),
          IntStream.range(0, file.layout().channels()).boxed().toList(),
          file instanceof GeoTiffFile tiff ? tiff.noData() : Double.NaN);
    }
  }

  /** Goes by the content: JPEG 2000 starts with 0, or 0xFF if bare, and a TIFF with a letter. */
  private static RasterFile image(ByteSource source) {
    try {
      byte first = source.read(0, 1)[0];
      return first == 0 || first == (byte) 0xFF
          ? new Jpeg2000File(source)
          : new GeoTiffFile(source);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  private static Frame frame(String name, RasterFile file) {
    if (file instanceof GeoTiffFile tiff) {
      return new Frame(tiff.grid(), tiff.crs());
    }
    return ((Jpeg2000File) file)
        .frame()
        .orElseThrow(
            () ->
                new BadInputException(
                    name
                        + " does not say where it lies. Assign a place with gdal_translate -a_srs"
                        + " and -a_ullr."));
  }
}
