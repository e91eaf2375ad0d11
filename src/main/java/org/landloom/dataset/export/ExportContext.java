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
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.Archive;
import org.landloom.dataset.archive.Product;
import org.landloom.scene.ProductName;
import org.landloom.storage.FileNames;
import org.landloom.storage.Storage;

/**
 * What every task of an export knows.
 *
 * @param products by id
 */
record ExportContext(Storage storage, ExportSettings settings, Map<String, ProductNames> products)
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

  static ExportContext of(Archive archive, ExportSettings settings) {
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
    return new ExportContext(archive.storage(), settings, names);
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
