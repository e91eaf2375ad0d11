package org.landloom.label.join;

import static org.assertj.core.api.Assertions.assertThat;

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
import org.landloom.label.reference.LayerKind;
import org.landloom.label.reference.Reference;
import org.landloom.label.reference.StoredReference;
import org.landloom.run.Journal;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;
import org.locationtech.jts.geom.Envelope;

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
        StoredReference.open(TestSpark.STORAGE, "corine", LayerKind.CORINE, choice, "corine");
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
}
