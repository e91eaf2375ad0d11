package org.landloom.label.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.format.table.CsvFile;
import org.landloom.format.table.CsvRow;
import org.landloom.grid.Crs;
import org.landloom.label.geometry.Footprint;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.run.Parcel;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;
import scala.Tuple2;

/**
 * The footprints in a CSV file with the columns {@code id,epsg,ulx,uly,lrx,lry}, or in any polygon
 * file. A polygon's id is its id field, or else its feature number.
 */
final class FootprintFile {
  private static final List<String> COLUMNS = List.of("id", "epsg", "ulx", "uly", "lrx", "lry");
  private static final long PART_BYTES = 1 << 20;

  private FootprintFile() {}

  /** Returns the files that hold the footprints. */
  static List<Path> files(Storage storage, PolygonChoice choice) {
    Path path = storage.path(choice.path());
    return isTable(path) ? List.of(path) : open(storage, choice).source().files(storage);
  }

  private static boolean isTable(Path path) {
    return path.getName().matches("(?i).*\\.(csv|tsv|txt)");
  }

  private static PolygonFile open(Storage storage, PolygonChoice choice) {
    return PolygonFile.open(
        storage,
        choice,
        new PolygonFile.FieldRule(
            "footprints", List.of("(?-i)id", "id", "patch_id"), PolygonFile.Need.SHAPES));
  }

  /** Checks the header at once; the rows are read by the tasks. */
  static JavaRDD<Tuple2<Footprint, String>> read(
      JavaSparkContext spark, Storage storage, PolygonChoice choice, Journal journal) {
    Path path = storage.path(choice.path());
    if (!isTable(path)) {
      return polygons(spark, storage, choice);
    }
    CsvFile file = CsvFile.open(storage, path, COLUMNS);
    file.warnOfGuesses(journal);
    List<Parcel<CsvFile.Part>> parts =
        file.parts(storage, PART_BYTES).stream().map(Parcel::new).toList();
    return spark
        .parallelize(parts, parts.size())
        .flatMap(
            part -> {
              Map<String, Crs> systems = new HashMap<>();
              return file.read(storage, part.open(), row -> rectangle(row, systems)).iterator();
            });
  }

  private static Tuple2<Footprint, String> rectangle(CsvRow row, Map<String, Crs> systems) {
    String id = row.text("id").strip();
    String epsg = row.text("epsg");
    double ulx = row.number("ulx");
    double uly = row.number("uly");
    double lrx = row.number("lrx");
    double lry = row.number("lry");
    if (ulx >= lrx || uly <= lry) {
      throw row.wrong("ulx must be less than lrx, and uly greater than lry");
    }
    try {
      return new Tuple2<>(
          Footprint.of(systems.computeIfAbsent(epsg, Crs::parse), new Envelope(ulx, lrx, lry, uly)),
          id);
    } catch (BadInputException e) {
      throw row.wrong(e.getMessage());
    }
  }

  private static JavaRDD<Tuple2<Footprint, String>> polygons(
      JavaSparkContext spark, Storage storage, PolygonChoice choice) {
    PolygonFile file = open(storage, choice);
    Crs crs = file.crs();
    String shown = Storage.display(file.path());
    return file.features(
            spark, storage, Stream.ofNullable(file.field()).toList(), BoxFilter.EVERYTHING)
        .map(
            feature -> {
              String id = feature.values().isEmpty() ? null : feature.values().get(0);
              try {
                return new Tuple2<>(
                    Footprint.of(crs, feature.geometry()),
                    id == null ? Long.toString(feature.number()) : id);
              } catch (BadInputException e) {
                throw new BadInputException(
                    shown + ", feature " + feature.number() + ": " + e.getMessage(), e);
              }
            });
  }
}
