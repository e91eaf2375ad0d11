package org.landloom.dataset.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.sedona_sql.expressions.st_constructors;
import org.apache.spark.sql.sedona_sql.expressions.st_functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.Wkb;
import org.landloom.format.table.ParquetInput;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.run.Sedona;
import org.landloom.run.Settings;
import org.landloom.run.SparkRows;
import org.landloom.storage.PendingFile;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Coordinate;

/**
 * An archive as it stood when it was opened: products that are committed later do not show.
 *
 * @param split the rule behind the column {@code split}: the archive's own, unless it is overridden
 */
public record Archive(Storage storage, Path root, Manifest manifest, SplitRule split) {
  /** The names of the views. */
  public static final List<String> VIEWS = List.of("patches", "pixels", "products", "classes");

  private static final StructType CLASSES =
      StructType.fromDDL("layer STRING, value INT, code STRING, name STRING, colour STRING");

  private static final StructType PRODUCTS =
      StructType.fromDDL(
          "product_id STRING, path STRING, state STRING, error STRING, patches_kept BIGINT,"
              + " patches_dropped MAP<STRING, BIGINT>, tile STRING, sensing_time STRING, level"
              + " STRING, baseline STRING, source_l1c STRING, epsg INT, footprint STRING, scale"
              + " MAP<STRING, DOUBLE>, `offset` MAP<STRING, DOUBLE>");

  /** Opens the archive at a path or URI. */
  public static Archive open(Storage storage, String path) {
    Path root = storage.path(path);
    storage.existing(root);
    Manifest manifest =
        Manifest.read(storage, root)
            .orElseThrow(
                () ->
                    new BadInputException(
                        Storage.display(root)
                            + " is not an archive: it has no manifest.json. Give the --out of"
                            + " patches."));
    return new Archive(storage, root, manifest, manifest.settings().split());
  }

  /** Returns this archive seen with whatever the user has set under {@code split}. */
  public Archive withSplit(Settings settings) {
    return new Archive(storage, root, manifest, split.overriddenBy(settings));
  }

  /** Returns the view {@code patches} with its geometry still as WKB. */
  public Dataset<Row> storedPatches(SparkSession spark) {
    ArchiveSchema schema = schema();
    Dataset<Row> stored = table(spark, ArchiveLayout.PATCHES, schema.patches());
    Dataset<Row> patches =
        (split.equals(manifest.settings().split()) ? stored : splitAnew(stored, schema))
            .drop(ArchiveSchema.ANCHORS);
    return schema.storesShadow()
        ? patches
        : DerivedShadow.addTo(patches, table(spark, ArchiveLayout.PIXELS, schema.pixels()), schema);
  }

  private Dataset<Row> splitAnew(Dataset<Row> stored, ArchiveSchema schema) {
    Recipe recipe = manifest.settings().withSplit(split);
    Path folder = root;
    UDF1<Row, @Nullable String> rule =
        patch ->
            recipe.splitOf(
                Wkb.read(patch.getAs(0), folder, 0),
                patch.getInt(1),
                patch.getInt(2),
                Crs.epsg(patch.getInt(3)),
                new Coordinate(patch.getDouble(4), patch.getDouble(5)),
                patch.length() > 6 ? patch.getList(6) : List.of());
    Column[] place =
        Stream.of("geometry", "x", "y", "epsg", "ulx", "uly", ArchiveSchema.ANCHORS)
            .limit(schema.hasInstances() ? 7 : 6)
            .map(stored::col)
            .toArray(Column[]::new);
    return stored.withColumn(
        "split", functions.udf(rule, DataTypes.StringType).apply(functions.struct(place)));
  }

  /** Returns one of the {@link #VIEWS}. */
  public Dataset<Row> view(SparkSession spark, String name) {
    Sedona.enableJoins(spark);
    return switch (name) {
      case "patches" ->
          storedPatches(spark)
              .withColumn("geometry", wgs84(st_constructors.ST_GeomFromWKB("geometry")));
      case "pixels" -> table(spark, ArchiveLayout.PIXELS, schema().pixels());
      case "products" ->
          spark
              .createDataFrame(manifest.products().stream().map(Archive::row).toList(), PRODUCTS)
              .withColumn(
                  "sensing_time", functions.col("sensing_time").cast(DataTypes.TimestampType))
              .withColumn("footprint", wgs84(st_constructors.ST_GeomFromWKT("footprint")));
      case "classes" ->
          spark.createDataFrame(
              manifest.mappedLayers().stream()
                  .flatMap(
                      layer ->
                          requireNonNull(layer.map()).classes().rows().stream()
                              .map(
                                  row ->
                                      RowFactory.create(
                                          layer.name(),
                                          row.value(),
                                          row.code(),
                                          row.name(),
                                          row.colour())))
                  .toList(),
              CLASSES);
      default -> throw new IllegalArgumentException("no view " + name);
    };
  }

  /** Makes the views known to a session's SQL. */
  public void register(SparkSession spark) {
    VIEWS.forEach(name -> view(spark, name).createOrReplaceTempView(name));
  }

  /** Returns the columns of its tables. */
  public ArchiveSchema schema() {
    return ArchiveSchema.of(manifest, List.of());
  }

  private static Column wgs84(Column geometry) {
    return st_functions.ST_SetSRID(geometry, functions.lit(4326));
  }

  private Dataset<Row> table(SparkSession spark, String folder, StructType schema) {
    String[] files =
        manifest.files().stream()
            .filter(file -> file.path().startsWith(folder + "/"))
            .map(
                file ->
                    new Path(root, file.path()).toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"))
            .toArray(String[]::new);
    return files.length == 0
        ? spark.createDataFrame(List.<Row>of(), schema)
        : spark.read().schema(schema).parquet(files);
  }

  private static Row row(Product product) {
    Map<String, Long> dropped = new LinkedHashMap<>();
    product.patchesDropped().forEach((reason, count) -> dropped.put(reason.key(), count));
    List<@Nullable Object> cells = new ArrayList<>();
    String state = product.state().name().toLowerCase(Locale.ROOT);
    Collections.addAll(
        cells,
        product.productId(),
        product.path(),
        state,
        product.error(),
        product.patchesKept(),
        dropped);
    Product.Source source = product.source();
    if (source != null) {
      Map<String, Double> scales = new LinkedHashMap<>();
      Map<String, Double> offsets = new LinkedHashMap<>();
      source.bands().forEach((band, scaling) -> scales.put(band, scaling.scale()));
      source.bands().forEach((band, scaling) -> offsets.put(band, scaling.offset()));
      Collections.addAll(
          cells,
          source.tile(),
          source.sensingTime(),
          source.level(),
          source.baseline(),
          source.sourceL1c(),
          source.epsg(),
          source.footprint(),
          scales,
          offsets);
    }
    cells.addAll(Collections.nCopies(PRODUCTS.length() - cells.size(), null));
    return SparkRows.of(cells);
  }

  /** Returns the files of landloom's own making that the manifest does not list. */
  List<Path> unlisted() {
    Set<String> listed =
        manifest.files().stream().map(StoredFile::path).collect(Collectors.toSet());
    return Stream.of(
            root, new Path(root, ArchiveLayout.PATCHES), new Path(root, ArchiveLayout.PIXELS))
        .flatMap(folder -> storage.list(folder).stream())
        .map(FileStatus::getPath)
        .filter(
            file -> {
              String name = file.getParent().getName() + "/" + file.getName();
              boolean table = ArchiveLayout.isTableFile(name) && file.depth() == root.depth() + 2;
              return PendingFile.isRemnant(file)
                  || (table && !listed.contains(name) && isSigned(file, name));
            })
        .toList();
  }

  private boolean isSigned(Path file, String name) {
    try (ParquetFileReader reader = ParquetInput.open(storage, file)) {
      return reader
          .getFileMetaData()
          .getKeyValueMetaData()
          .entrySet()
          .containsAll(ArchiveLayout.signature(name).entrySet());
    } catch (IOException | LandloomException notOurs) {
      return false;
    }
  }
}
