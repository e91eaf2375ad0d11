package org.landloom.format.polygons;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.grid.Crs;
import org.landloom.run.Advice;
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
   * Returns the layers of a file, folder or zip, by the name's ending.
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
          : ListUtils.union(
              List.of(GeoParquetFiles.open(storage, parquet, path)),
              PolygonBundle.besideParquet(storage, path, parquet, wanted));
    }
    return switch (StringUtils.substringAfterLast(path.getName(), '.').toLowerCase(Locale.ROOT)) {
      case "gpkg" -> GeoPackageLayer.all(storage, path);
      case "shp" -> List.of(Shapefile.open(storage, path));
      case "geojson", "json" -> List.of(GeoJsonFile.open(storage, path));
      case "parquet", "geoparquet" -> List.of(GeoParquetFiles.open(storage, List.of(path), path));
      case "fgb" -> List.of(FlatGeobufFile.open(storage, path));
      case "kml", "kmz" -> KmlFile.layers(storage, path, wanted);
      case "tif", "tiff", "vrt", "img" -> List.of(ClassRaster.open(storage, path));
      case "zip" ->
          FileLocation.tree(storage, path).containsKey("a00000001.gdbtable")
              ? GeoPackageLayer.all(storage, path)
              : PolygonBundle.layers(storage, path, wanted);
      case "dbf", "shx", "prj", "cpg" ->
          throw new BadInputException(
              Storage.display(path) + " is one part of a shapefile. Give the .shp beside it.");
      default -> throw unknownFormat(path, true);
    };
  }

  /**
   * Returns the files of a raster at a path: itself, or all in a folder or zip that has no
   * polygons.
   */
  static List<Path> rasters(Storage storage, Path path, @Nullable String wanted) {
    boolean folder = storage.existing(path).isDirectory();
    if (!folder && !path.getName().matches("(?i).*\\.zip")) {
      return path.getName().matches("(?is).*\\.(tiff?|vrt|img|jp2|hdr|dat|bil)")
          ? List.of(path)
          : List.of();
    }
    return folder && (Geodatabase.isOne(path) || !GeoParquetFiles.under(storage, path).isEmpty())
        ? List.of()
        : PolygonBundle.rasters(storage, path, wanted);
  }

  /**
   * Returns a file's name without its endings, which is the name of its layer if it has only one.
   */
  static String stem(Path path) {
    return path.getName().replaceFirst("(?i)(\\.[a-z]+)?(\\.zip)?$", "");
  }

  /** Returns the error for a file, or else a zip or folder, that holds no supported format. */
  static BadInputException unknownFormat(Path path, boolean file) {
    String formats =
        "GeoPackage, shapefile, GeoJSON, GeoParquet, FlatGeobuf, KML, geodatabase or GeoTIFF";
    String shown = Storage.display(path);
    return new BadInputException(
        file
            ? "%s is not a %s. Convert it with: %s".formatted(shown, formats, conversion(path))
            : "%s holds no %s. Check that it is the right one, or name the file in it."
                .formatted(shown, formats));
  }

  /** Returns the command that makes a GeoPackage of a file. */
  static String conversion(Path path) {
    String shown = Storage.display(path);
    return Advice.command(
        "ogr2ogr", "-f", "GPKG", Advice.freeName(shown, "", "gpkg"), Advice.gdalName(shown));
  }

  /** Returns the layer's name. */
  String layer();

  /** Tells whether that name is stored in the file, and so outlasts renaming it. */
  default boolean isNamedInFile() {
    return false;
  }

  /** Tells false for a layer that is declared to hold only points or lines. */
  default boolean mayHaveArea() {
    return true;
  }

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

  /**
   * Returns the different values that some fields have together, or just over {@code most} of them.
   */
  default Set<List<@Nullable String>> distinct(Storage storage, List<String> fields, int most) {
    Set<List<@Nullable String>> found = new LinkedHashSet<>();
    forEach(
        storage,
        fields,
        feature -> {
          if (found.size() <= most) {
            found.add(feature.values());
          }
        });
    return found;
  }

  /** Hands over all features with the named fields, without Spark. */
  default void forEach(Storage storage, List<String> fields, Consumer<Feature> consumer) {
    for (Split split : splits(storage, BoxFilter.EVERYTHING)) {
      try (FeatureReader reader = split.read(storage, fields)) {
        for (Feature feature = reader.next(); feature != null; feature = reader.next()) {
          consumer.accept(feature);
        }
      }
    }
  }
}
