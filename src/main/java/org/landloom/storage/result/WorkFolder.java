package org.landloom.storage.result;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.run.BadInputException;
import org.landloom.storage.Json;
import org.landloom.storage.Storage;

/**
 * The finished parts of a run, which outlive a kill. A part is any files, and then a receipt with
 * their sizes and with what the task has to say. Tasks may write here.
 */
public record WorkFolder(Storage storage, Path path) implements Serializable {
  private static final String RECEIPT = ".receipt.json";

  private record Receipt(SortedMap<String, Long> files, JsonNode content) {}

  /** Returns the place of a part's file. */
  public Path file(String name) {
    return new Path(path, name);
  }

  /** Writes the receipt of a part whose {@code files} are whole. The content is kept as JSON. */
  public void save(String part, Object content, List<String> files) {
    SortedMap<String, Long> sizes = new TreeMap<>();
    files.forEach(name -> sizes.put(name, storage.existing(file(name)).getLen()));
    storage.writeText(
        file(part + RECEIPT), Json.line(new Receipt(sizes, Json.MAPPER.valueToTree(content))));
  }

  /** Returns the content of each whole part, by name. A damaged one costs only its own work. */
  public <R> Map<String, R> receipts(Class<R> type) {
    Map<String, Long> sizes = new HashMap<>();
    storage.list(path).forEach(file -> sizes.put(file.getPath().getName(), file.getLen()));
    Map<String, R> whole = new HashMap<>();
    for (String name : sizes.keySet()) {
      if (name.endsWith(RECEIPT)) {
        String part = StringUtils.removeEnd(name, RECEIPT);
        read(part, type, files -> sizes.entrySet().containsAll(files.entrySet()))
            .ifPresent(content -> whole.put(part, content));
      }
    }
    return whole;
  }

  /** Returns the content of one receipt, without a look at its files. */
  public <R> Optional<R> receipt(String part, Class<R> type) {
    return read(part, type, files -> true);
  }

  private <R> Optional<R> read(String part, Class<R> type, Predicate<Map<String, Long>> isWhole) {
    try {
      Receipt receipt = Json.parse(part, storage.readText(file(part + RECEIPT)), Receipt.class);
      return receipt.files != null && isWhole.test(receipt.files)
          ? Optional.ofNullable(Json.MAPPER.treeToValue(receipt.content, type))
          : Optional.empty();
    } catch (BadInputException | JsonProcessingException missingOrDamaged) {
      return Optional.empty();
    }
  }
}
