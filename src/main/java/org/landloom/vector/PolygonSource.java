package org.landloom.vector;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.raster.Crs;
import org.landloom.run.BadInputException;
import org.landloom.storage.Storage;

/** One layer of a polygon file, which separate tasks can read in parts. */
public interface PolygonSource extends Serializable {
  /** About how many features one task reads, where the format can be divided. */
  int FEATURES_PER_SPLIT = 5000;

  /** A part of a layer. */
  interface Split extends Serializable {
    /** Reads the named fields and the geometry. It may return more than the filter wanted. */
    FeatureReader read(Storage storage, List<String> fields);
  }

  /** Returns the polygon layers of a file or of a GeoParquet folder, by the name's ending. */
  static List<PolygonSource> layers(Storage storage, Path path) {
    FileStatus status = storage.existing(path);
    String name = path.getName().toLowerCase(Locale.ROOT);
    if (name.endsWith(".gpkg") && status.isFile()) {
      return GeoPackageLayer.all(storage, path);
    } else if (name.endsWith(".shp") && status.isFile()) {
      return List.of(Shapefile.open(storage, path));
    } else if (name.matches(".*\\.(geo)?json") && status.isFile()) {
      return List.of(GeoJsonFile.open(storage, path));
    } else if (name.matches(".*\\.(geo)?parquet")
        || (status.isDirectory() && !name.endsWith(".gdb"))) {
      return List.of(GeoParquetFiles.open(storage, path));
    }
    throw unknownFormat(path);
  }

  /** Returns the error for a path that holds no supported format. */
  static BadInputException unknownFormat(Path path) {
    return new BadInputException(
        Storage.display(path)
            + " is not a GeoPackage (.gpkg), shapefile (.shp), GeoJSON (.geojson) or GeoParquet."
            + " Unpack it, or convert it with: ogr2ogr -f GPKG polygons.gpkg FILE");
  }

  /** Returns the layer's name, in formats that have layers. */
  @Nullable String layer();

  /** Returns the CRS that the file declares, if any. */
  @Nullable Crs crs();

  /** Returns the names of the attributes. */
  List<String> fields();

  /** Returns the files that hold the features. */
  List<Path> files();

  /** Returns parts that together hold every wanted feature once, in the file's order. */
  List<Split> splits(Storage storage, BoxFilter filter);
}
