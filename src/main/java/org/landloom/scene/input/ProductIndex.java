package org.landloom.scene.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.landloom.format.table.ParquetInput;
import org.landloom.run.BadInputException;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/** The paths in a file that stands for products: a product list in JSON, or a catalogue. */
final class ProductIndex {
  private ProductIndex() {}

  static boolean isIndex(String name) {
    return name.matches("(?i).*\\.(json|parquet)");
  }

  static List<String> paths(Storage storage, Path file) {
    List<String> paths = new ArrayList<>();
    if (file.getName().matches("(?i).*\\.parquet")) {
      ParquetInput.forEach(
          storage, file, List.of("path"), row -> paths.add(row.getString("path", 0)));
    } else {
      for (JsonNode entry :
          Json.parse(Storage.display(file), storage.readText(file), JsonNode.class)
              .path("products")) {
        JsonNode path =
            entry.has("corrected_path") ? entry.get("corrected_path") : entry.path("path");
        if (entry.path("selected").asBoolean(true) && path.isTextual()) {
          paths.add(path.asText());
        }
      }
    }
    if (paths.isEmpty()) {
      throw new BadInputException(
          Storage.display(file)
              + " names no stored product. Fetch some with landloom get, or widen the filter.");
    }
    return paths;
  }
}
