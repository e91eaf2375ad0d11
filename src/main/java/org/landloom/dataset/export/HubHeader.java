package org.landloom.dataset.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.landloom.dataset.archive.SplitRule;
import org.landloom.storage.Json;

/**
 * The YAML at the top of a data card, from which Hugging Face's datasets takes splits and types.
 */
final class HubHeader {
  private static final Map<String, String> TYPES =
      Map.of(
          "string", "string", "integer", "int32", "long", "int64", "float", "float32", "double",
          "float64");
  private static final List<String> SIZES =
      List.of("n<1K", "1K<n<10K", "10K<n<100K", "100K<n<1M", "1M<n<10M", "10M<n<100M");

  private HubHeader() {}

  /** Values are written as JSON, which is YAML too. */
  static String of(
      DataCard card, StructType schema, List<ParquetSplits.Array> arrays, boolean labelled) {
    int size =
        Math.max(
            0, Math.min(SIZES.size() - 1, Long.toString(Tally.sum(card.patches())).length() - 3));
    StringBuilder yaml =
        new StringBuilder("---\npretty_name: " + Json.line(card.title()))
            .append("\nlicense: other\ntags: [geospatial, earth-observation]\n")
            .append(labelled ? "task_categories: [image-segmentation, image-classification]\n" : "")
            .append("size_categories: [")
            .append(SIZES.get(size))
            .append("]\nconfigs:\n");
    // Patches without a split stay out of the default, where a loop over the splits would meet
    // them.
    Set<String> filled = card.patches().keySet();
    Map<String, List<String>> configs = new LinkedHashMap<>();
    configs.put("default", SplitRule.NAMES.stream().filter(filled::contains).toList());
    configs.put(Tally.NO_SPLIT, Stream.of(Tally.NO_SPLIT).filter(filled::contains).toList());
    configs.values().removeIf(List::isEmpty);
    configs.forEach(
        (config, splits) -> {
          yaml.append("- config_name: ").append(config).append("\n  data_files:\n");
          splits.forEach(
              split ->
                  yaml.append(
                          "  - {split: %s, path: \"%s\"}"
                              .formatted(split, ParquetSplits.files(split)))
                      .append('\n'));
        });
    yaml.append("dataset_info:\n");
    for (String config : configs.keySet()) {
      yaml.append("- config_name: ").append(config).append("\n  features:\n");
      for (StructField field : schema.fields()) {
        ObjectNode feature =
            arrays.stream()
                .filter(array -> array.name().equals(field.name()) && array.side() > 0)
                .findFirst()
                .map(HubHeader::shaped)
                .orElseGet(() -> feature(field));
        yaml.append("  - ").append(feature).append('\n');
      }
    }
    return yaml.append("---\n\n").toString();
  }

  /** With its shape known, an array becomes a tensor without a pass through Python's lists. */
  private static ObjectNode shaped(ParquetSplits.Array array) {
    ObjectNode feature = Json.MAPPER.createObjectNode().put("name", array.name());
    ObjectNode type =
        feature.putObject("dtype").putObject(array.channels() == 1 ? "array2_d" : "array3_d");
    ArrayNode shape = type.put("dtype", TYPES.get(array.cell().typeName())).putArray("shape");
    if (array.channels() > 1) {
      shape.add(array.channels());
    }
    shape.add(array.side()).add(array.side());
    return feature;
  }

  private static ObjectNode feature(StructField field) {
    ObjectNode feature = Json.MAPPER.createObjectNode().put("name", field.name());
    return field.dataType() instanceof ArrayType array
        ? listOf(array.elementType(), feature)
        : feature.put("dtype", TYPES.get(field.dataType().typeName()));
  }

  private static ObjectNode listOf(DataType item, ObjectNode feature) {
    if (item instanceof StructType struct) {
      Stream.of(struct.fields()).map(HubHeader::feature).forEach(feature.putArray("list")::add);
    } else if (item instanceof ArrayType inner) {
      listOf(inner.elementType(), feature.putObject("sequence"));
    } else {
      feature.put("sequence", TYPES.get(item.typeName()));
    }
    return feature;
  }
}
