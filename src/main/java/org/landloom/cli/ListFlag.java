package org.landloom.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that names the product list. */
final class ListFlag {
  @Option(
      names = "--list",
      descriptionKey = "products.list",
      paramLabel = "FILE",
      order = 70,
      description = "The product list; by default products.json.")
  @Nullable String list;
}
