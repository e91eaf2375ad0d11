package org.landloom.dataset.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Product;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;

/**
 * The metadata in tables of a PostGIS database. A row that is there already is replaced, and a
 * column that is missing is added.
 */
record PostGis(ExportContext context, Database database) implements ExportLayout {
  private static final String TABLES =
      """
      CREATE EXTENSION IF NOT EXISTS postgis;
      CREATE TABLE IF NOT EXISTS l1c_products (
        product_id text PRIMARY KEY, tile text, sensing_time timestamptz, footprint geometry(Geometry, 4326));
      CREATE TABLE IF NOT EXISTS l2a_products (
        product_id text PRIMARY KEY, tile text, sensing_time timestamptz, footprint geometry(Geometry, 4326),
        l1c_product_id text REFERENCES l1c_products, level text, baseline text, path text);
      CREATE TABLE IF NOT EXISTS patches (
        patch_id text PRIMARY KEY, l1c_product_id text REFERENCES l1c_products,
        l2a_product_id text REFERENCES l2a_products, geometry geometry(Geometry, 4326) NOT NULL);
      CREATE INDEX IF NOT EXISTS patches_geometry ON patches USING gist (geometry);
      CREATE TABLE IF NOT EXISTS data_cards (id text PRIMARY KEY, card jsonb, stac_collection jsonb);
      CREATE TABLE IF NOT EXISTS classes (
        layer text, value integer, code text, name text, colour text, PRIMARY KEY (layer, code));
      """;

  private static final int LONGEST_NAME = 63;

  private static final Map<String, String> TYPES =
      Map.of(
          "string",
          "text",
          "timestamp",
          "timestamptz",
          "integer",
          "integer",
          "long",
          "bigint",
          "double",
          "float8",
          "map",
          "jsonb");

  /** Creates the tables and loads the products and classes, which the patches refer to. */
  void prepare(Manifest manifest, Journal journal) {
    List<ObjectNode> l1c = new ArrayList<>();
    List<ObjectNode> l2a = new ArrayList<>();
    for (Product product : manifest.done()) {
      Product.Source source = requireNonNull(product.source());
      String l1cName = context.names(product.productId()).l1cName();
      ObjectNode row =
          Json.MAPPER
              .createObjectNode()
              .put("tile", source.tile())
              .put("sensing_time", source.sensingTime())
              .put("footprint", "SRID=4326;" + source.footprint());
      if (l1cName != null) {
        l1c.add(row.deepCopy().put("product_id", l1cName));
      }
      if (!product.productId().equals(l1cName)) {
        l2a.add(
            row.put("product_id", product.productId())
                .put("l1c_product_id", l1cName)
                .put("level", source.level())
                .put("baseline", source.baseline())
                .put("path", product.path()));
      }
    }
    database.transaction(
        connection -> {
          try (Statement statement = connection.createStatement()) {
            statement.execute(TABLES);
            addColumns(statement);
            if (columnsOf(statement, "classes")
                .containsAll(List.of("layer", "value", "code", "name", "colour"))) {
              upsert(connection, "classes", "layer, code", classes(manifest));
            } else {
              journal.warn(
                  "the database has a table classes of its own, so the classes are not loaded;"
                      + " rename it to have them");
            }
          }
          upsert(connection, "l1c_products", "product_id", l1c);
          upsert(connection, "l2a_products", "product_id", l2a);
        });
  }

  private static List<ObjectNode> classes(Manifest manifest) {
    return manifest.mappedLayers().stream()
        .flatMap(
            layer ->
                requireNonNull(layer.map()).classes().rows().stream()
                    .map(
                        row -> Json.MAPPER.<ObjectNode>valueToTree(row).put("layer", layer.name())))
        .toList();
  }

  /** Only a table that lacks a column is altered, since that takes its owner and locks it. */
  private void addColumns(Statement statement) throws SQLException {
    Set<String> present = columnsOf(statement, "patches");
    for (StructField field : context.schema().exported().fields()) {
      if (field.name().getBytes(UTF_8).length > LONGEST_NAME) {
        throw new BadInputException(
            "PostgreSQL cannot have a column with a name as long as %s. Make the archive with a shorter name for the layer."
                .formatted(field.name()));
      } else if (!present.contains(field.name()) && !field.name().equals("product_id")) {
        statement.execute(
            "ALTER TABLE patches ADD COLUMN IF NOT EXISTS "
                + quoted(field.name())
                + " "
                + type(field.dataType()));
      }
    }
  }

  private static Set<String> columnsOf(Statement statement, String table) throws SQLException {
    Set<String> names = new HashSet<>();
    try (ResultSet none = statement.executeQuery("SELECT * FROM " + table + " LIMIT 0")) {
      for (int i = 1; i <= none.getMetaData().getColumnCount(); i++) {
        names.add(none.getMetaData().getColumnName(i));
      }
    }
    return names;
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  private static String type(DataType type) {
    return type instanceof ArrayType array
        ? type(array.elementType()) + "[]"
        : requireNonNull(TYPES.get(type.typeName()), type.typeName());
  }

  /** Rows travel as JSON parameters, so no text of the user's is ever part of a statement. */
  private static void upsert(Connection connection, String table, String key, List<ObjectNode> rows)
      throws SQLException {
    if (rows.isEmpty()) {
      return;
    }
    List<String> names = new ArrayList<>();
    rows.forEach(row -> row.fieldNames().forEachRemaining(names::add));
    String changes =
        names.stream()
            .distinct()
            .map(PostGis::quoted)
            .map(name -> name + " = excluded." + name)
            .collect(Collectors.joining(", "));
    String insert =
        "INSERT INTO %1$s SELECT * FROM jsonb_populate_record(NULL::%1$s, ?::jsonb) ON CONFLICT (%2$s) DO UPDATE SET %3$s"
            .formatted(table, key, changes);
    try (PreparedStatement statement = connection.prepareStatement(insert)) {
      for (ObjectNode row : rows) {
        statement.setString(1, row.toString());
        statement.addBatch();
      }
      statement.executeBatch();
    }
  }

  @Override
  public ShardWriter open(String shard) {
    List<ObjectNode> rows = new ArrayList<>();
    return new ShardWriter() {
      @Override
      public Optional<Listing> add(Sample sample) {
        SelectedPatch patch = sample.patch();
        ObjectNode row = patch.row().deepCopy();
        row.remove("product_id");
        String l1cName = context.names(patch.productId()).l1cName();
        rows.add(
            row.put("l1c_product_id", l1cName)
                .put("l2a_product_id", patch.productId().equals(l1cName) ? null : patch.productId())
                .put("geometry", "SRID=4326;" + patch.outline().toText()));
        return Optional.of(Listing.of(sample, patch.patchId(), patch.labels(), context, 0));
      }

      @Override
      public long commit() {
        database.transaction(connection -> upsert(connection, "patches", "patch_id", rows));
        return 0;
      }

      @Override
      public void close() {}
    };
  }

  void finish(DataCard card) {
    String id = Checksum.ofText(Json.line(card));
    ObjectNode row = Json.MAPPER.createObjectNode().put("id", id);
    row.set("card", Json.MAPPER.valueToTree(card));
    row.set("stac_collection", StacCollection.of(card));
    database.transaction(connection -> upsert(connection, "data_cards", "id", List.of(row)));
  }
}
