package org.landloom.tiles;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.apache.spark.sql.functions.col;

import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.raster.ArrayMultibandTile;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.Tile;
import geotrellis.spark.ContextRDD;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.util.TaskCompletionListener;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.BandImage;
import org.landloom.dataset.archive.PixelFiles;
import org.landloom.dataset.archive.PixelReader;
import org.landloom.dataset.archive.Product;
import org.landloom.grid.Crs;
import org.landloom.grid.SampleType;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.run.Parcel;
import org.landloom.run.SparkRows;
import org.landloom.scene.CommonCells;
import org.landloom.scene.sensor.BandNames;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import scala.Tuple2;

/** A tile layer of an archive's patches. A task reads one pixel file. */
final class ArchiveLayer {
  /** A patch that becomes a tile. */
  private record Entry(String id, Product product, int y, Envelope square) {
    Product.Source source() {
      return requireNonNull(product.source());
    }

    long time() {
      return Optional.ofNullable(source().sensingTime())
          .map(Instant::parse)
          .orElse(Instant.EPOCH)
          .toEpochMilli();
    }
  }

  /** The tiles of one pixel file, by the ids of their patches. */
  private record FileTiles(Path file, List<String> columns, Map<String, SpaceTimeKey> keys)
      implements Serializable {
    Iterator<Tuple2<SpaceTimeKey, MultibandTile>> read(
        Storage storage, int side, CommonCells cells) {
      PixelReader reader = new PixelReader(storage, file, keys.keySet(), columns);
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> reader.close());
      return IteratorUtils.transformedIterator(
          reader,
          patch ->
              new Tuple2<>(
                  requireNonNull(keys.get(patch.patchId())),
                  new ArrayMultibandTile(
                      columns.stream()
                          .flatMap(
                              column ->
                                  bands(requireNonNull(patch.images().get(column)), side, cells))
                          .toArray(Tile[]::new))));
    }

    private static Stream<Tile> bands(BandImage image, int side, CommonCells cells) {
      return image.withSide(side).channels().stream()
          .map(tile -> cells.convert(tile, image.scaling(), image.noData()));
    }
  }

  private final SparkSession spark;
  private final Archive archive;
  private final LayerChoice choice;
  private final String shown;
  private final int size;
  private final List<String> maps;

  private ArchiveLayer(SparkSession spark, Archive archive, LayerChoice choice) {
    this.spark = spark;
    this.archive = archive;
    this.choice = choice;
    this.shown = Storage.display(archive.root());
    this.size = archive.manifest().settings().size();
    this.maps =
        archive.manifest().mappedLayers().stream()
            .map(layer -> requireNonNull(layer.map()))
            .flatMap(
                map -> Stream.concat(Stream.of(map.column()), Stream.ofNullable(map.instances())))
            .toList();
  }

  static ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> load(
      SparkSession spark, String path, LayerChoice choice) {
    return new ArchiveLayer(spark, Archive.open(Storage.of(spark), path), choice).load();
  }

  private ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> load() {
    List<Entry> entries = entries();
    Entry first = entries.get(0);
    Crs crs = Crs.epsg(first.source().epsg());
    if ((choice.size() != 0 && choice.size() != size)
        || (choice.crs() != null && !choice.crs().equals(crs))) {
      throw new BadInputException(
          "%s has patches of %s m in %s. Leave out the options size and crs, or load its scenes."
              .formatted(shown, size, crs));
    }
    Map<Product, String> samples = new HashMap<>();
    Envelope ground = new Envelope();
    for (Entry entry : entries) {
      samples.putIfAbsent(entry.product, entry.id);
      ground.expandToInclude(entry.square);
    }
    List<String> names = names(samples.keySet(), first.source());
    Map<Product, List<String>> columns = new HashMap<>();
    samples.keySet().forEach(product -> columns.put(product, columnsFor(product, names)));
    List<Row> forms =
        forms(
            columns.values().stream().flatMap(List::stream).distinct().toList(), samples.values());
    LayerLayout layout =
        new LayerLayout(
            LayerLayout.around(crs, ground, first.square.getMinX(), first.square.getMaxY(), size),
            forms.stream().mapToInt(form -> form.getInt(2)).max().orElseThrow());
    CommonCells cells =
        CommonCells.of(
            forms.stream()
                .map(
                    form ->
                        new CommonCells.Stored(
                            SampleType.named(form.getString(0)),
                            form.isNullAt(1) ? Double.NaN : form.getDouble(1)))
                .toList(),
            choice.reflectance());
    List<Parcel<FileTiles>> files = files(entries, layout, columns);
    Storage storage = archive.storage();
    return layout.layer(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(files, files.size())
            .flatMap(file -> file.open().read(storage, layout.cells(), cells)),
        cells.cellType(),
        new Window(0, 0, layout.grid().columns(), layout.grid().rows()),
        entries.stream().map(Entry::time).collect(Collectors.toSet()));
  }

  /**
   * Returns the wanted patches, which lie on one grid. Where they overlap, those that tile the
   * ground are taken.
   */
  private List<Entry> entries() {
    Map<String, Product> products =
        archive.manifest().done().stream()
            .filter(
                product ->
                    choice.takes(product.productId(), requireNonNull(product.source()).tile()))
            .collect(Collectors.toMap(Product::productId, product -> product));
    int stride = archive.manifest().settings().stride();
    if (size % stride != 0 && stride % size != 0) {
      throw new BadInputException(
          "%s has patches of %s m that are %s m apart, which no tile layout has. Load its scenes."
              .formatted(shown, size, stride));
    }
    Map<Integer, Optional<PreparedGeometry>> areas = new HashMap<>();
    List<Entry> entries = new ArrayList<>();
    for (Row row :
        archive
            .storedPatches(spark)
            .where(col("product_id").isInCollection(products.keySet()))
            .where("x * %1$sL %% %2$s = 0 AND y * %1$sL %% %2$s = 0".formatted(stride, size))
            .select("patch_id", "product_id", "y", "ulx", "lrx", "lry", "uly")
            .collectAsList()) {
      Entry entry =
          new Entry(
              row.getString(0),
              requireNonNull(products.get(row.getString(1))),
              row.getInt(2),
              new Envelope(row.getDouble(3), row.getDouble(4), row.getDouble(5), row.getDouble(6)));
      if (areas
          .computeIfAbsent(
              entry.source().epsg(),
              code ->
                  choice
                      .areaIn(archive.storage(), Crs.epsg(code))
                      .map(PreparedGeometryFactory::prepare))
          .map(area -> area.intersects(LayerLayout.inside(entry.square)))
          .orElse(true)) {
        entries.add(entry);
      }
    }
    if (entries.isEmpty()) {
      throw new BadInputException(
          shown
              + " has no patch to load. Check the options tile and area. Its tiles are: "
              + tiles()
              + ".");
    } else if (!entries.stream().allMatch(entry -> shareGrid(entry, entries.get(0)))) {
      throw new BadInputException(
          shown
              + " has patches on several grids, and a layer has one. Choose with the option tile"
              + " from: "
              + tiles()
              + ".");
    }
    return entries;
  }

  private boolean shareGrid(Entry one, Entry other) {
    return one.source().epsg() == other.source().epsg()
        && LayerLayout.isAligned(one.square.getMinX(), other.square.getMinX(), size)
        && LayerLayout.isAligned(one.square.getMaxY(), other.square.getMaxY(), size);
  }

  private String tiles() {
    return archive.manifest().done().stream()
        .map(
            product ->
                requireNonNullElse(requireNonNull(product.source()).tile(), product.productId()))
        .distinct()
        .sorted()
        .collect(Collectors.joining(", "));
  }

  /** Returns the bands asked for, or else the spectral ones that all the products have. */
  private List<String> names(Collection<Product> products, Product.Source first) {
    if (!choice.bands().isEmpty()) {
      return choice.bands();
    }
    List<String> shared =
        first.bands().keySet().stream()
            .filter(BandNames::isSpectral)
            .filter(
                name ->
                    products.stream().allMatch(product -> find(columns(product), name).isPresent()))
            .toList();
    if (shared.isEmpty()) {
      throw new BadInputException(
          "The products of %s have no spectral band in common. Choose with the option bands or tile."
              .formatted(shown));
    }
    return shared;
  }

  private List<String> columns(Product product) {
    List<String> own = new ArrayList<>(requireNonNull(product.source()).bands().keySet());
    own.addAll(maps);
    return own;
  }

  /** Returns a product's column for each name. */
  private List<String> columnsFor(Product product, List<String> names) {
    List<String> own = columns(product);
    return names.stream()
        .map(
            name ->
                find(own, name)
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                "%s has no band %s for %s. Choose from: %s."
                                    .formatted(
                                        shown, name, product.productId(), String.join(", ", own)))))
        .toList();
  }

  private static Optional<String> find(List<String> columns, String name) {
    return columns.stream()
        .filter(
            column ->
                column.equals(name)
                    || BandNames.column(column)
                        .filter(band -> band.commonName().equals(name))
                        .isPresent())
        .findFirst();
  }

  /**
   * Returns each type, no-data value and size that some columns have in some patches. No pixel is
   * read for that.
   */
  private List<Row> forms(List<String> columns, Collection<String> patchIds) {
    Column[] forms =
        columns.stream()
            .map(SparkRows::column)
            .map(
                cell ->
                    functions.struct(
                        cell.getField("dtype").as("dtype"),
                        cell.getField("no_data").as("no_data"),
                        cell.getField("size").as("size")))
            .toArray(Column[]::new);
    return archive
        .view(spark, "pixels")
        .where(col("patch_id").isInCollection(patchIds))
        .select(functions.inline(functions.array(forms)))
        .where(col("dtype").isNotNull())
        .distinct()
        .collectAsList();
  }

  private List<Parcel<FileTiles>> files(
      List<Entry> entries, LayerLayout layout, Map<Product, List<String>> columns) {
    PixelFiles all = new PixelFiles(archive);
    Map<SpaceTimeKey, Entry> taken = new HashMap<>();
    SortedMap<Integer, FileTiles> files = new TreeMap<>();
    for (Entry entry : entries) {
      SpaceTimeKey key =
          LayerLayout.key(layout.at(entry.square.getMinX(), entry.square.getMaxY()), entry.time());
      Entry other = taken.put(key, entry);
      if (other != null) {
        throw new BadInputException(
            "%s has two patches of one place and time, in %s and %s. Give one of these ids to the option tile."
                .formatted(shown, other.product.productId(), entry.product.productId()));
      }
      files
          .computeIfAbsent(
              all.indexOf(entry.product.productId(), entry.y),
              index ->
                  new FileTiles(
                      all.entries().get(index).path(),
                      requireNonNull(columns.get(entry.product)),
                      new HashMap<>()))
          .keys
          .put(entry.id, key);
    }
    return files.values().stream().map(Parcel::new).toList();
  }
}
