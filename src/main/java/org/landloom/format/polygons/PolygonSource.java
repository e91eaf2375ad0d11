package org.landloom.format.polygons;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.storage.FileLocation;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/** One layer of a polygon file, which separate tasks can read in parts. */
public interface PolygonSource extends Serializable {
  /** About how many features one task reads, where the format can be divided. */
  int FEATURES_PER_SPLIT = 5000;

  /** A part of a layer. */
  interface Split extends Serializable {
    /** Reads the named fields and the geometry. It may return more than the filter wanted. */
    FeatureReader read(Storage storage, List<String> fields);
  }

  /**
   * Returns the polygon layers of a file, folder or zip, by the name's ending.
   *
   * @param wanted a layer's name, which may spare opening other files
   */
  static List<PolygonSource> layers(Storage storage, Path path, @Nullable String wanted) {
    boolean folder = storage.existing(path).isDirectory();
    if (folder && Geodatabase.isOne(path)) {
      return GeoPackageLayer.all(storage, path);
    } else if (folder) {
      List<Path> parquet = GeoParquetFiles.under(storage, path);
      return parquet.isEmpty()
          ? PolygonBundle.layers(storage, path, wanted)
          : List.of(GeoParquetFiles.open(storage, parquet));
    }
    return switch (StringUtils.substringAfterLast(path.getName(), '.').toLowerCase(Locale.ROOT)) {
      case "gpkg" -> GeoPackageLayer.all(storage, path);
      case "shp" -> List.of(Shapefile.open(storage, path));
      case "geojson", "json" -> List.of(GeoJsonFile.open(storage, path));
      case "parquet", "geoparquet" -> List.of(GeoParquetFiles.open(storage, List.of(path)));
      case "tif", "tiff" -> List.of(ClassRaster.open(storage, path));
      case "zip" ->
          FileLocation.tree(storage, path).containsKey("a00000001.gdbtable")
              ? GeoPackageLayer.all(storage, path)
              : PolygonBundle.layers(storage, path, wanted);
      case "dbf", "shx", "prj", "cpg" ->
          throw new BadInputException(
              Storage.display(path) + " is one part of a shapefile. Give the .shp beside it.");
      default -> throw unknownFormat(path);
    };
  }

  /**
   * Returns a file's name without its endings, which is the name of its layer if it has only one.
   */
  static String stem(Path path) {
    return path.getName().replaceFirst("(?i)(\\.[a-z]+)?(\\.zip)?$", "");
  }

  /** Returns the error for a path that holds no supported format. */
  static BadInputException unknownFormat(Path path) {
    return new BadInputException(
        Storage.display(path)
            + " is not a GeoPackage, shapefile, GeoJSON, GeoParquet, geodatabase or GeoTIFF, nor a"
            + " zip or folder with one. Convert it with: ogr2ogr -f GPKG polygons.gpkg FILE");
  }

  /** Returns the layer's name. */
  String layer();

  /** Returns the CRS that the file declares, if any. */
  @Nullable Crs crs();

  /** Returns the names of the attributes. */
  List<String> fields();

  /** Returns the files that hold the features. */
  List<Path> files(Storage storage);

  /** Returns the box around its features as far as the file tells, which may be a null one. */
  default Envelope bounds(Storage storage) {
    return new Envelope();
  }

  /** Returns parts that together hold every wanted feature once, in the file's order. */
  List<Split> splits(Storage storage, BoxFilter filter);
}
