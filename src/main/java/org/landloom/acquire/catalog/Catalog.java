package org.landloom.acquire.catalog;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.acquire.inventory.ProductFilter;
import org.landloom.format.polygons.GeoParquetFiles;
import org.landloom.format.polygons.Wkb;
import org.landloom.format.table.ParquetInput;
import org.landloom.format.table.ParquetOutput;
import org.landloom.run.BadInputException;
import org.landloom.run.Failure;
import org.landloom.run.Journal;
import org.landloom.run.Progress;
import org.landloom.run.TaskResults;
import org.landloom.scene.ProductSummary;
import org.landloom.scene.input.OptionsException;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneInput;
import org.landloom.storage.Storage;

/**
 * Stored products with what they are chosen by. As a file it is GeoParquet, which {@code patches}
 * takes as an input.
 *
 * @param entries in the order of their paths
 * @param failures products whose metadata cannot be read
 */
public record Catalog(List<Entry> entries, List<Failure> failures) {
  private static final int PRODUCTS_PER_TASK = 100;
  private static final long ROW_GROUP_BYTES = 32 << 20;
  private static final StructType SCHEMA =
      StructType.fromDDL(
          "product_id STRING, path STRING, tile STRING, sensing_time TIMESTAMP, level STRING,"
              + " baseline STRING, cloud_cover DOUBLE, geometry BINARY");

  /** A product, and where it is. */
  public record Entry(ProductSummary product, String path) implements Serializable {}

  private record Reading(@Nullable Entry entry, @Nullable Failure failure)
      implements Serializable {}

  /** Takes the entries of the inputs that are catalogues, and reads all others on the executors. */
  public static Catalog of(
      List<String> inputs, Storage storage, Supplier<SparkSession> spark, Journal journal) {
    SortedMap<String, Entry> entries = new TreeMap<>();
    List<Failure> failures = new ArrayList<>();
    Map<Boolean, List<String>> isTable =
        inputs.stream()
            .collect(Collectors.partitioningBy(input -> input.matches("(?i).*\\.parquet")));
    for (String table : requireNonNull(isTable.get(true))) {
      Path file = storage.path(table);
      ParquetInput.forEach(
          storage,
          file,
          List.of(SCHEMA.fieldNames()),
          row -> entries.put(row.getString("path", 0), entry(row, file)));
    }
    List<SceneInput> found =
        journal.stage(
            "find products",
            () -> new SceneFinder(storage).find(requireNonNull(isTable.get(false)), journal));
    if (!found.isEmpty()) {
      SparkSession session = spark.get();
      Progress progress = journal.progress(found.size(), "products");
      journal.step(
          "read metadata",
          () ->
              TaskResults.map(
                  session,
                  found,
                  PRODUCTS_PER_TASK,
                  input -> read(storage, input),
                  reading -> {
                    progress.advance(1);
                    if (reading.entry() == null) {
                      failures.add(requireNonNull(reading.failure()));
                    } else {
                      entries.put(reading.entry().path(), reading.entry());
                    }
                  }));
    }
    return new Catalog(List.copyOf(entries.values()), failures);
  }

  private static Reading read(Storage storage, SceneInput input) {
    Path path = input.path();
    try {
      return new Reading(new Entry(input.summary(storage), Storage.display(path)), null);
    } catch (OptionsException e) {
      return new Reading(
          null,
          new Failure(
              input.id(),
              Storage.display(path)
                  + " has bands without names, which a catalogue cannot be told. Give them"
                  + " descriptions such as B02 in QGIS or GDAL."));
    } catch (BadInputException e) {
      return new Reading(null, Failure.of(input.id(), e));
    }
  }

  private static Entry entry(Group row, Path file) {
    Predicate<String> has = name -> row.getFieldRepetitionCount(name) > 0;
    Function<String, @Nullable String> text =
        name -> has.test(name) ? row.getString(name, 0) : null;
    return new Entry(
        new ProductSummary(
            row.getString("product_id", 0),
            text.apply("tile"),
            has.test("sensing_time")
                ? Instant.EPOCH.plus(row.getLong("sensing_time", 0), ChronoUnit.MICROS)
                : null,
            text.apply("level"),
            text.apply("baseline"),
            has.test("cloud_cover") ? row.getDouble("cloud_cover", 0) : null,
            has.test("geometry")
                ? Wkb.read(row.getBinary("geometry", 0).getBytes(), file, 0).toText()
                : null),
        row.getString("path", 0));
  }

  /** Returns the part that passes a filter. */
  public Catalog filter(ProductFilter filter) {
    return new Catalog(
        entries.stream().filter(entry -> filter.matches(entry.product())).toList(), failures);
  }

  /** Writes the file. */
  public void write(Storage storage, Path file) {
    try (ParquetOutput table =
        new ParquetOutput(
            storage, file, SCHEMA, GeoParquetFiles.footer(true, false), ROW_GROUP_BYTES)) {
      for (Entry entry : entries) {
        ProductSummary product = entry.product();
        table.write(
            RowFactory.create(
                product.name(),
                entry.path(),
                product.tile(),
                product.sensingTime(),
                product.level(),
                product.baseline(),
                product.cloudCover(),
                product.outline().map(Wkb::write).orElse(null)));
      }
      table.commit();
    }
  }
}
