package org.landloom.label.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.grid.Crs;
import org.landloom.label.geometry.Region;
import org.landloom.label.legend.LabelLayer;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.BadInputException;
import org.landloom.run.Journal;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

class BlockJoinTest {
  private static final Crs UTM = Crs.epsg(Fixtures.EPSG);

  @TempDir Path folder;

  private static Site site(double east) {
    return new Site(
        UTM,
        new Envelope(
            Fixtures.ULX + east, Fixtures.ULX + east + 1000, Fixtures.ULY - 1000, Fixtures.ULY));
  }

  private static ReferencePieces pieces(Path corine, List<Site> sites) {
    PolygonChoice choice = new PolygonChoice(corine.toString(), null, null, null);
    Reference reference =
        StoredReference.open(TestSpark.STORAGE, LabelLayer.CORINE, choice, "corine");
    return new ReferencePieces(
        TestSpark.session(), List.of(reference), sites, new Journal(line -> {}));
  }

  @Test
  void planIsSedonasBroadcastIndexJoinWithoutAShuffle() {
    SparkSession spark = TestSpark.session();
    List<Site> sites = List.of(site(0));
    try (ReferencePieces pieces = pieces(Fixtures.landCover(folder), sites)) {
      JavaRDD<Block<String>> blocks =
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .parallelize(List.of(new Block<>(site(0), "a")));
      assertThat(
              BlockJoin.matches(spark, blocks, pieces.under(sites))
                  .queryExecution()
                  .executedPlan()
                  .toString())
          .contains("BroadcastIndexJoin", "SpatialIndex")
          .doesNotContain("Exchange");
    }
  }

  @Test
  void batchesBroadcastNoMoreThanTheBudget() {
    List<Site> sites = IntStream.range(0, 7).mapToObj(i -> site(i * Region.SIZE)).toList();
    String[] boxes =
        IntStream.range(0, 7)
            .mapToObj(
                i -> Fixtures.box("'code':'211'", i * Region.SIZE, 0, i * Region.SIZE + 10, 10))
            .toArray(String[]::new);
    try (ReferencePieces pieces =
        pieces(Fixtures.geoJson(folder.resolve("a.json"), Fixtures.EPSG, boxes), sites)) {
      long budget = 3 * pieces.bytesUnder(sites.subList(0, 1));
      List<List<Site>> batches = pieces.batches(sites, site -> site, budget, 99);
      assertThat(batches).extracting(List::size).containsExactly(3, 3, 1);
      assertThat(batches)
          .allMatch(
              batch ->
                  pieces.under(batch).collect().stream()
                          .mapToLong(bundle -> bundle.pieces().length)
                          .sum()
                      <= budget);
    }
  }

  /**
   * Joins seven sites, each over a polygon of about 64 kB, and returns the sizes of the batches.
   */
  private List<Integer> joinUnder(String maxResultSize) {
    SparkSession spark = TestSpark.session();
    List<Site> sites = IntStream.range(0, 7).mapToObj(i -> site(i * Region.SIZE)).toList();
    String[] discs =
        sites.stream()
            .map(
                site -> new GeometryFactory().createPoint(site.bounds().centre()).buffer(400, 1000))
            .map(disc -> Fixtures.feature("'code':'211'", disc))
            .toArray(String[]::new);
    Path corine = Fixtures.geoJson(folder.resolve("discs.json"), Fixtures.EPSG, discs);
    // The scheduler reads the context's own settings anew for each stage.
    spark.sparkContext().conf().set("spark.driver.maxResultSize", maxResultSize);
    try (ReferencePieces pieces = pieces(corine, sites)) {
      List<List<Site>> batches = pieces.batches(sites, site -> site, Long.MAX_VALUE, 99);
      for (List<Site> batch : batches) {
        JavaRDD<Block<String>> blocks =
            JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(batch.stream().map(site -> new Block<>(site, "a")).toList(), 1);
        assertThat(BlockJoin.map(spark, blocks, pieces, batch, (name, cover) -> name).count())
            .isEqualTo(batch.size());
      }
      return batches.stream().map(List::size).toList();
    } finally {
      spark.sparkContext().conf().remove("spark.driver.maxResultSize");
    }
  }

  @Test
  void batchesStayUnderSparksLimitOnResults() {
    assertThat(joinUnder("0")).containsExactly(7);
    assertThat(joinUnder("320k")).containsExactly(2, 2, 2, 1);
    assertThat(joinUnder("100k")).hasSize(7);
  }

  @Test
  void siteThatCannotBeBroadcastNamesTheSetting() {
    assertThatThrownBy(() -> joinUnder("50k"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(
            "400520, 5799520 in EPSG:32633", "spark.driver.maxResultSize, which is 51.2 kB");
  }

  @Test
  void noSettingAllowsMoreThanAnArray() {
    for (long setting : new long[] {0, 8L << 30}) {
      BroadcastLimit limit = new BroadcastLimit(setting);
      assertThat(limit.batchBytes()).isBetween(1_000_000_000L, 1L << 30);
      assertThatThrownBy(() -> limit.check(site(0), 1L << 31)).hasMessageContaining("over 2 GB");
    }
  }
}
