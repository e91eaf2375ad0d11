package org.landloom.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.examples.LabelPlots;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Rasters;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class LabellerTest {
  /** The second patch of the first row: a quarter 211, the rest 311. */
  private static final String CORNERS =
      "32633 AS epsg, 401220 AS ulx, 5800020 AS uly, 402420 AS lrx, 5798820 AS lry";

  private final SparkSession spark = TestSpark.session();

  @TempDir Path folder;

  private Labeller corine() {
    return Labeller.with(PolygonLayer.corine(Fixtures.landCover(folder).toString()));
  }

  @Test
  void addsLabelsAndLeavesOtherColumnsUntouched() {
    Dataset<Row> footprints =
        spark.sql(
            "SELECT "
                + CORNERS
                + ", array(1, 2) AS `a.b`, map('k', named_struct('n', 1.50)) AS m,"
                + " timestamp'2024-06-01 10:00:00' AS t, NULL AS nothing, ST_Point(1, 2) AS p");
    Dataset<Row> labelled = corine().label(footprints);
    Row row = labelled.first();
    assertThat(labelled.schema().fields()).startsWith(footprints.schema().fields());
    assertThat(
            labelled
                .drop("corine_shares", "corine_labels", "corine_objectids", "labels_19")
                .first())
        .isEqualTo(footprints.first());
    assertThat(row.getJavaMap(10)).containsOnly(entry("211", 0.25), entry("311", 0.75));
    assertThat(row.getList(11)).containsExactly("Broad-leaved forest", "Non-irrigated arable land");
    assertThat(row.getList(12)).containsExactly(7L, 9L);
    assertThat(row.getList(13)).containsExactly("Arable land", "Broad-leaved forest");
  }

  @Test
  void classRasterWithARecognisedOrAGivenLegend() {
    String map =
        Rasters.stack(
                folder.resolve("worldcover.tif"),
                Rasters.utm(36, 36),
                List.of("Map"),
                (band, column, row) -> column < 15 ? 10 : 30)
            .toString();
    String legend =
        Texts.write(folder.resolve("legend.csv"), "code,name\n10,green\n30,green\n").toString();
    Row row =
        Labeller.with(
                PolygonLayer.labels("a", map),
                PolygonLayer.file("b", map),
                PolygonLayer.file("c", map).legend(legend))
            .label(spark.sql("SELECT " + CORNERS))
            .select("a_shares", "a_labels", "b_labels", "c_shares")
            .first();
    assertThat(row.getJavaMap(0)).containsOnly(entry("10", 0.25), entry("30", 0.75));
    assertThat(row.getList(1)).containsExactly("Grassland", "Tree cover");
    assertThat(row.getList(2)).containsExactly("10", "30");
    assertThat(row.getJavaMap(3)).containsOnly(entry("10", 1.0));
  }

  @Test
  void classMustBeAboveTheThresholdButKeepsItsShare() {
    Row row =
        corine()
            .minShare(0.25)
            .label(spark.sql("SELECT " + CORNERS))
            .select("corine_shares", "labels_19")
            .first();
    assertThat(row.getJavaMap(0)).hasSize(2);
    assertThat(row.getList(1)).containsExactly("Broad-leaved forest");
  }

  @Test
  void geometriesInAnyCrsAgainstADataFrameOfAnyClasses() {
    Dataset<Row> soils =
        spark.sql(
            "SELECT * FROM VALUES (5, 'clay', ST_PolygonFromEnvelope(10, 50, 10.001, 51)), (6,"
                + " 'sand', ST_PolygonFromEnvelope(10.001, 50, 10.1, 51)) AS t(id, kind,"
                + " geometry)");
    Dataset<Row> plots =
        spark.sql(
            "SELECT * FROM VALUES (ST_PolygonFromEnvelope(10, 50.5, 10.004, 50.6)), (NULL) AS"
                + " t(geometry)");
    List<Row> rows =
        Labeller.with(PolygonLayer.dataFrame("soil", soils, "kind", "EPSG:4326"))
            .label(plots)
            .selectExpr("round(soil_shares.clay, 6)", "soil_labels", "soil_ids")
            .collectAsList();
    assertThat(rows.get(0).getDouble(0)).isEqualTo(0.25);
    assertThat(rows.get(0).getList(1)).containsExactly("clay", "sand");
    assertThat(rows.get(0).getList(2)).containsExactly(5L, 6L);
    assertThat(rows.get(1).getList(1)).isEmpty();
  }

  @Test
  void noFootprintsGiveNoRows() {
    assertThat(corine().label(spark.sql("SELECT " + CORNERS + " WHERE false")).count()).isZero();
  }

  @Test
  void existingLabelColumnIsNotOverwritten() {
    assertThatThrownBy(() -> corine().label(spark.sql("SELECT 1 AS labels_19, " + CORNERS)))
        .hasMessageContaining("already a column labels_19");
  }

  @Test
  void rowsWithoutAFootprintAreExplained() {
    assertThatThrownBy(() -> corine().label(spark.sql("SELECT 1 AS id")))
        .hasMessageContaining("epsg, ulx, uly, lrx and lry");
  }

  @Test
  void theExampleRuns() {
    assertThat(
            LabelPlots.label(spark)
                .selectExpr("plot", "soil_labels", "soil_shares.clay")
                .toJSON()
                .collectAsList())
        .containsExactly(
            "{\"plot\":\"north\",\"soil_labels\":[\"clay\",\"sand\"],\"clay\":0.25}",
            "{\"plot\":\"south\",\"soil_labels\":[\"sand\"],\"clay\":0.05}",
            "{\"plot\":\"far away\",\"soil_labels\":[]}");
  }
}
