package org.landloom.cli.acquire;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.landloom.cli.command.Invocation;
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

  /** Returns a command's --input, which is the product list if it is not given. */
  static List<String> inputs(Invocation invocation, String key) {
    return invocation.settings().texts(key).isEmpty() && invocation.list().exists()
        ? List.of(invocation.settings().text("products.list", "--list"))
        : invocation.settings().paths(key, "--input");
  }
}
