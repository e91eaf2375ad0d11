package org.landloom.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import geotrellis.layer.Bounds;
import geotrellis.layer.EmptyBounds$;
import geotrellis.layer.KeyBounds;
import geotrellis.layer.LayoutDefinition;
import geotrellis.layer.SpaceTimeKey;
import geotrellis.layer.SpatialKey;
import geotrellis.layer.TileLayerMetadata;
import geotrellis.proj4.CRS;
import geotrellis.proj4.Sinusoidal$;
import geotrellis.raster.IntCellType$;
import geotrellis.raster.TileLayout;
import geotrellis.spark.ContextRDD;
import geotrellis.vector.Extent;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.label.Labeller;
import org.landloom.label.PolygonLayer;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import scala.Tuple2;

class TileFootprintsTest {
  private final SparkSession spark = TestSpark.session();

  @TempDir Path folder;

  /**
   * Tiles are 1000 m wide and 500 m high. Their values cannot be serialized, and so not shuffled.
   */
  private <K> ContextRDD<K, Object, TileLayerMetadata<K>> layer(
      CRS crs, Bounds<K> bounds, List<K> keys) {
    Extent extent = new Extent(-1000, 0, 2000, 1000);
    return new ContextRDD<>(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(keys, 2)
            .map(key -> new Tuple2<K, Object>(key, Thread.currentThread()))
            .rdd(),
        new TileLayerMetadata<>(
            IntCellType$.MODULE$,
            new LayoutDefinition(extent, new TileLayout(3, 2, 10, 5)),
            extent,
            crs,
            bounds));
  }

  @Test
  void spaceTimeKeysGiveTheirTimeAndCorners() {
    List<SpaceTimeKey> keys =
        List.of(new SpaceTimeKey(0, 0, 0), new SpaceTimeKey(2, 1, 1_664_970_851_024L));
    Dataset<Row> rows =
        TileFootprints.of(
            spark,
            layer(CRS.fromEpsgCode(32_633), new KeyBounds<>(keys.get(0), keys.get(1)), keys));
    assertThat(rows.columns())
        .containsExactly("col", "row", "time", "epsg", "ulx", "uly", "lrx", "lry");
    assertThat(rows.collectAsList())
        .containsExactly(
            RowFactory.create(0, 0, new Timestamp(0), 32_633, -1000.0, 1000.0, 0.0, 500.0),
            RowFactory.create(
                2, 1, new Timestamp(1_664_970_851_024L), 32_633, 1000.0, 500.0, 2000.0, 0.0));
  }

  @Test
  void layerWithoutACodeIsLabelled() {
    List<SpatialKey> keys = List.of(new SpatialKey(0, 1), new SpatialKey(1, 1));
    Dataset<Row> rows =
        TileFootprints.of(
            spark, layer(Sinusoidal$.MODULE$, new KeyBounds<>(keys.get(0), keys.get(1)), keys));
    assertThat(rows.columns()).containsExactly("col", "row", "epsg", "ulx", "uly", "lrx", "lry");
    // At the equator, 250 m east of the meridian on MODIS's sphere.
    double west = Math.toDegrees(250 / 6_371_007.181);
    Path file =
        Fixtures.geoJson(
            folder.resolve("soil.geojson"),
            4326,
            Fixtures.feature(
                "\"kind\": \"clay\"",
                new GeometryFactory().toGeometry(new Envelope(west, 0.02, -0.01, 0.01))));
    List<Row> labelled =
        Labeller.with(PolygonLayer.file("soil", file.toString()).field("kind"))
            .label(rows)
            .collectAsList();
    int shares = labelled.get(0).fieldIndex("soil_shares");
    assertThat(labelled.get(0).getJavaMap(shares)).isEmpty();
    assertThat(labelled.get(1).<String, Double>getJavaMap(shares).get("clay"))
        .isCloseTo(0.75, within(1e-5));
  }

  @Test
  @SuppressWarnings("unchecked") // In Scala, EmptyBounds are the bounds of any key.
  void emptyLayerHasNoRows() {
    Bounds<SpatialKey> none = (Bounds<SpatialKey>) (Object) EmptyBounds$.MODULE$;
    assertThat(
            TileFootprints.of(spark, layer(CRS.fromEpsgCode(4326), none, List.of()))
                .collectAsList())
        .isEmpty();
  }

  @Test
  void otherRddsAreRefused() {
    ContextRDD<String, Object, TileLayerMetadata<String>> named =
        layer(CRS.fromEpsgCode(4326), new KeyBounds<>("a", "b"), List.of("a"));
    assertThatThrownBy(() -> TileFootprints.of(spark, named)).hasMessageContaining("SpatialKey");
    assertThatThrownBy(() -> TileFootprints.of(spark, named.rdd()))
        .hasMessageContaining("TileLayerMetadata");
  }
}
