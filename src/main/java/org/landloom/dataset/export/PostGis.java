package org.landloom.dataset.export;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.landloom.dataset.archive.ArchiveSchema;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Product;
import org.landloom.storage.Checksum;
import org.landloom.storage.Json;

/** The metadata in three tables of a PostGIS database. A row that is there already is replaced. */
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
        l2a_product_id text REFERENCES l2a_products, geometry geometry(Geometry, 4326) NOT NULL, %s);
      CREATE INDEX IF NOT EXISTS patches_geometry ON patches USING gist (geometry);
      CREATE TABLE IF NOT EXISTS data_cards (id text PRIMARY KEY, card jsonb, stac_collection jsonb);
      """;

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

  /** Creates the tables and loads the products, which the patches refer to. */
  void prepare(Manifest manifest, ArchiveSchema schema) {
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
            statement.execute(TABLES.formatted(columns(schema)));
          }
          upsert(connection, "l1c_products", "product_id", l1c);
          upsert(connection, "l2a_products", "product_id", l2a);
        });
  }

  private static String columns(ArchiveSchema schema) {
    return Stream.of(schema.exported().fields())
        .filter(field -> !field.name().matches("patch_id|product_id"))
        .map(field -> '"' + field.name().replace("\"", "\"\"") + "\" " + type(field.dataType()))
        .collect(Collectors.joining(", "));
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
      public void commit() {
        database.transaction(connection -> upsert(connection, "patches", "patch_id", rows));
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
