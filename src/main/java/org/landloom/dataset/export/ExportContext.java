package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.ArchiveSchema;
import org.landloom.dataset.archive.Product;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.LabelColumns;
import org.landloom.scene.ProductName;
import org.landloom.storage.FileNames;
import org.landloom.storage.Storage;

/**
 * What every task of an export knows.
 *
 * @param products by id
 * @param layers those whose maps are exported
 * @param masks null unless the format has masks and the archive has labels
 * @param minShare above which a class is one of a patch's labels
 */
record ExportContext(
    Storage storage,
    ExportSettings settings,
    Map<String, ProductNames> products,
    ArchiveSchema schema,
    BandChoice bands,
    List<LabelLayer> layers,
    @Nullable Masks masks,
    double minShare)
    implements Serializable {
  private static final Pattern L1C_GRANULE =
      Pattern.compile(".*_(\\d{8}T\\d{6})_A\\d+_T\\w{5}_N(\\d\\d)\\.(\\d\\d)");

  /**
   * The names that BigEarthNet v1 has for a product.
   *
   * @param v1Prefix satellite, level and time; with the tile, or all of the name, if that is
   *     ambiguous
   * @param l1cName the product that it was made from, if that is known
   */
  record ProductNames(String v1Prefix, @Nullable String l1cName) implements Serializable {}

  static ExportContext of(Archive archive, ExportSettings settings, BandChoice bands) {
    List<Product> products = archive.manifest().done();
    Map<String, Long> uses =
        products.stream()
            .flatMap(product -> prefixes(product.productId()).stream())
            .collect(Collectors.groupingBy(prefix -> prefix, Collectors.counting()));
    Map<String, ProductNames> names = new HashMap<>();
    for (Product product : products) {
      String prefix =
          prefixes(product.productId()).stream()
              .filter(candidate -> uses.getOrDefault(candidate, 0L) == 1)
              .findFirst()
              .orElse(FileNames.safe(ProductName.patchPrefix(product.productId())));
      names.put(product.productId(), new ProductNames(prefix, l1cName(product)));
    }
    Masks masks =
        settings.format() == ExportFormat.GEOTIFF ? Masks.of(archive, settings).orElse(null) : null;
    List<LabelLayer> mapped = archive.manifest().mappedLayers();
    List<LabelLayer> layers =
        switch (settings.format()) {
          case BIGEARTHNET_V1, POSTGIS -> List.of();
          case BIGEARTHNET_V2 -> List.of(LabelLayer.CORINE);
          case GEOTIFF -> Stream.ofNullable(masks).map(Masks::layer).toList();
          case LMDB, WEBDATASET, PARQUET -> mapped;
        };
    return new ExportContext(
        archive.storage(),
        settings,
        names,
        archive.schema(),
        bands,
        layers,
        masks,
        archive.manifest().settings().minShare());
  }

  /** Returns the columns of {@code pixels} with the class maps and instance maps to export. */
  List<String> maps() {
    return layers.stream()
        .map(layer -> requireNonNull(layer.map()))
        .flatMap(map -> Stream.concat(Stream.of(map.column()), Stream.ofNullable(map.instances())))
        .toList();
  }

  /** Returns a product's column of {@code pixels} for each exported name, in their order. */
  Map<String, String> columnsOf(String productId) {
    return bands.columnsOf(productId, maps());
  }

  /** Returns the columns of {@code patches} that the user's layers give. */
  StructType ownColumns() {
    return LabelColumns.of(schema.own(), 0).appendTo(new StructType());
  }

  /** Tells whether a table must say what the values of the maps mean. */
  boolean listsClasses() {
    return layers.stream().anyMatch(LabelLayer::isOwn)
        || (!layers.isEmpty() && !settings.format().newerNames().isEmpty());
  }

  private static List<String> prefixes(String id) {
    String whole = FileNames.safe(ProductName.patchPrefix(id));
    return ProductName.isStandard(id)
        ? List.of(id.substring(0, 26), id.substring(0, 26) + id.substring(37, 44), whole)
        : List.of(whole);
  }

  /** L2A metadata names only the L1C granule, whose time of making ends the product's name. */
  private static @Nullable String l1cName(Product product) {
    String id = product.productId();
    Product.Source source = requireNonNull(product.source());
    Matcher granule = L1C_GRANULE.matcher(Objects.toString(source.sourceL1c(), ""));
    if ("L1C".equals(source.level())) {
      return id;
    } else if (ProductName.isStandard(Objects.toString(source.sourceL1c(), ""))) {
      return source.sourceL1c();
    } else if (!ProductName.isStandard(id) || !granule.matches()) {
      return null;
    }
    return id.substring(0, 26).replace("L2A", "L1C")
        + "_N"
        + granule.group(2)
        + granule.group(3)
        + id.substring(32, 45)
        + granule.group(1);
  }

  ProductNames names(String productId) {
    return requireNonNull(products.get(productId));
  }

  String v1Name(SelectedPatch patch) {
    return names(patch.productId()).v1Prefix() + "_" + patch.x() + "_" + patch.y();
  }
}
