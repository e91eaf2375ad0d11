package org.landloom.dataset.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.landloom.storage.Json;

/**
 * Describes an export in Parquet as a data set of Croissant 1.0. Who publishes it, where and when
 * is not known here, and left for them to add.
 */
final class Croissant {
  static final String FILE = "croissant.json";

  private static final String TERMS =
      "citeAs column equivalentProperty extract field fileObject fileProperty fileSet format"
          + " includes isLiveDataset jsonPath key md5 parentField path recordSet references regex"
          + " repeated replace samplingRate separator source subField transform";
  private static final Map<String, String> TYPES =
      Map.of(
          "string",
          "sc:Text",
          "integer",
          "sc:Integer",
          "long",
          "sc:Integer",
          "float",
          "sc:Float",
          "double",
          "sc:Float");

  private Croissant() {}

  static ObjectNode of(DataCard card, StructType schema) {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.set("@context", context());
    json.put("@type", "sc:Dataset")
        .put("conformsTo", "http://mlcommons.org/croissant/1.0")
        .put("name", card.id())
        .put("description", card.title() + ". " + card.description())
        .put("license", "other")
        .put("version", "1.0.0");
    ArrayNode files = json.putArray("distribution");
    ArrayNode records = json.putArray("recordSet");
    for (String split : card.patches().keySet()) {
      node(files, "cr:FileSet", split + "-files")
          .put("encodingFormat", "application/x-parquet")
          .put("includes", ParquetSplits.files(split));
      ArrayNode fields = node(records, "cr:RecordSet", split).putArray("field");
      for (StructField column : schema.fields()) {
        field(fields, split, split, column, null);
      }
    }
    return json;
  }

  private static ObjectNode context() {
    ObjectNode context =
        Json.MAPPER
            .createObjectNode()
            .put("@language", "en")
            .put("@vocab", "https://schema.org/")
            .put("sc", "https://schema.org/")
            .put("cr", "http://mlcommons.org/croissant/")
            .put("rai", "http://mlcommons.org/croissant/RAI/")
            .put("dct", "http://purl.org/dc/terms/")
            .put("conformsTo", "dct:conformsTo");
    Stream.of(StringUtils.split(TERMS)).forEach(term -> context.put(term, "cr:" + term));
    context.putObject("dataType").put("@id", "cr:dataType").put("@type", "@vocab");
    Stream.of("data", "examples")
        .forEach(term -> context.putObject(term).put("@id", "cr:" + term).put("@type", "@json"));
    return context;
  }

  private static ObjectNode node(ArrayNode list, String type, String id) {
    return list.addObject().put("@type", type).put("@id", id).put("name", id);
  }

  /** Adds a column, or with {@code outer} a field of the structs in that column. */
  private static void field(
      ArrayNode fields, String split, String parent, StructField column, @Nullable String outer) {
    String id = parent + "/" + column.name();
    ObjectNode field = node(fields, "cr:Field", id);
    DataType type = column.dataType();
    while (type instanceof ArrayType array) {
      field.put("repeated", true);
      type = array.elementType();
    }
    if (type instanceof StructType struct) {
      ArrayNode inner = field.putArray("subField");
      Stream.of(struct.fields()).forEach(own -> field(inner, split, id, own, column.name()));
      return;
    }
    ObjectNode source = field.put("dataType", TYPES.get(type.typeName())).putObject("source");
    source.putObject("fileSet").put("@id", split + "-files");
    source.putObject("extract").put("column", outer == null ? column.name() : outer);
    if (outer != null) {
      source.putObject("transform").put("jsonPath", column.name());
    }
  }
}
