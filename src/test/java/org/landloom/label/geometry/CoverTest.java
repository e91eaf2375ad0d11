package org.landloom.label.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import geotrellis.raster.Tile;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.landloom.testing.Fixtures;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

class CoverTest {
  private static final String SQUARE = "POLYGON((0 0,10 0,10 10,0 10,0 0))";

  private static Map<String, Double> shares(String footprint, String... polygons) {
    return Covers.measure(
            Covers.UTM,
            Stream.of(polygons).map(Fixtures::wkt).toList(),
            Footprint.of(Covers.UTM, Fixtures.wkt(footprint)))
        .shares();
  }

  @Test
  void fullCoverIsExactlyOne() {
    assertThat(shares(SQUARE, "POLYGON((-7 -3,31 -1,5 77,-7 -3))"))
        .containsExactly(entry("0", 1.0));
  }

  @Test
  void pointOnABorderBelongsToTheEastAndTheNorth() {
    assertThat(
            shares(
                "POINT(10 0)",
                SQUARE,
                "POLYGON((10 0,20 0,20 10,10 10,10 0))",
                "POLYGON((0 0,20 0,10 -9,0 0))"))
        .containsExactly(entry("1", 1.0));
  }

  @Test
  void lineAlongABorderCountsOnce() {
    assertThat(shares("LINESTRING(10 -10,10 10)", SQUARE, "POLYGON((10 0,20 0,20 10,10 10,10 0))"))
        .containsExactly(entry("0", 0.5));
  }

  @Test
  void lineOfNoLengthIsAPoint() {
    assertThat(shares("LINESTRING(5 5,5 5)", SQUARE)).containsExactly(entry("0", 1.0));
  }

  @Test
  void lineInDegreesTakesTheShortWayRound() {
    Footprint line = Footprint.of(Crs.WGS84, Fixtures.wkt("LINESTRING(179.9 -16.5,-179.7 -16.5)"));
    assertThat(
            Covers.measure(
                    Crs.WGS84,
                    List.of(Fixtures.wkt("POLYGON((179 -17,180 -17,180 -16,179 -16,179 -17))")),
                    line)
                .total())
        .isCloseTo(0.25, within(1e-9));
  }

  @Test
  void lineInDegreesIsMeasuredOnTheGround() {
    // At 60 degrees north, a step east is half as long as a step north.
    Footprint line =
        Footprint.of(Crs.WGS84, Fixtures.wkt("MULTILINESTRING((10 60,10.1 60),(11 60,11 60.1))"));
    assertThat(
            Covers.measure(
                    Crs.WGS84,
                    List.of(
                        Fixtures.wkt("POLYGON((9.9 59.9,10.2 59.9,10.2 60.1,9.9 60.1,9.9 59.9))")),
                    line)
                .total())
        .isCloseTo(1 / 3.0, within(1e-9));
  }

  private static final List<Geometry> EITHER_SIDE =
      Stream.of(
              "POLYGON((179 -17,180 -17,180 -16,179 -16,179 -17))",
              "POLYGON((-180 -17,-179 -17,-179 -16,-180 -16,-180 -17))",
              "POLYGON((-180 -90,180 -90,180 -10,-180 -10,-180 -90))")
          .map(Fixtures::wkt)
          .toList();

  @Test
  void webMercatorGoesOnBeyondItsEdge() {
    double edge = Math.PI * 6_378_137;
    Footprint plot =
        Footprint.of(Crs.epsg(3857), new Envelope(edge - 500, edge + 1500, -1_862_000, -1_860_000));
    Map<String, Double> shares = Covers.measure(Crs.WGS84, EITHER_SIDE, plot).shares();
    assertThat(shares.values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(new double[] {0.25, 0.75, 1}, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {179.9, -180.1})
  void gridInDegreesGoesOnBeyondTheAntimeridian(double west) {
    Grid grid = new Grid(west, -16.5, 0.1, 0.1, 4, 1);
    SortedMap<String, int[]> runs =
        Covers.of(Crs.WGS84, EITHER_SIDE, Crs.WGS84, grid.bounds()).runs(0, grid);
    assertThat(runs.values()).containsExactly(new int[] {0, 1}, new int[] {1, 4}, new int[] {0, 4});
  }

  @Test
  void footprintAroundAPole() {
    Footprint plot = Footprint.of(Crs.epsg(3031), new Envelope(-500, 500, -500, 500));
    assertThat(Covers.measure(Crs.WGS84, EITHER_SIDE, plot).total()).isCloseTo(1, within(1e-9));
  }

  @Test
  void diagonalHalves() {
    assertThat(shares(SQUARE, "POLYGON((-5 -5,15 15,15 -5,-5 -5))"))
        .containsExactly(entry("0", 0.5));
  }

  @Test
  void holeIsSubtractedWhicheverWayItRuns() {
    assertThat(shares(SQUARE, "POLYGON((-1 -1,11 -1,11 11,-1 11,-1 -1),(1 1,3 1,3 3,1 3,1 1))"))
        .containsExactly(entry("0", 0.96));
  }

  @Test
  void footprintInsideAHoleHasNothing() {
    assertThat(
            shares(
                SQUARE, "POLYGON((-9 -9,19 -9,19 19,-9 19,-9 -9),(-1 -2,11 -1,12 11,-1 13,-1 -2))"))
        .isEmpty();
  }

  @Test
  void touchingAtAnEdgeOrACornerIsNoArea() {
    assertThat(
            shares(
                SQUARE, "POLYGON((10 0,20 0,20 10,10 10,10 0))", "POLYGON((-5 5,5 -5,-5 -5,-5 5))"))
        .isEmpty();
  }

  @Test
  void sharedSlantedEdgeIsNoArea() {
    assertThat(
            shares(
                "POLYGON((0.1 0.2,70001 30003,0 30000,0.1 0.2))",
                "POLYGON((0.1 0.2,70000 0,70001 30003,0.1 0.2))"))
        .isEmpty();
  }

  @Test
  void concaveFootprint() {
    assertThat(shares("POLYGON((0 0,20 0,20 10,10 10,10 30,0 30,0 0))", SQUARE))
        .containsExactly(entry("0", 0.25));
  }

  @Test
  void footprintInDegreesIsMeasuredByTrueArea() {
    // On the ellipsoid, the area up to a latitude goes with its authalic q: q(30) / q(60) =
    // 0.576058.
    Footprint footprint = Footprint.of(Crs.WGS84, new Envelope(10, 11, 0, 60));
    assertThat(
            Covers.measure(
                    Crs.WGS84,
                    List.of(Fixtures.wkt("POLYGON((0 0,20 0,20 30,0 30,0 0))")),
                    footprint)
                .total())
        .isCloseTo(0.576058, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"32633, 400000, 5800000", "32660, 640500, 7211000", "32701, 150000, 8100000"})
  void wholeWorldCoversAnyPatchOnce(int epsg, double x, double y) {
    Geometry world = Fixtures.wkt("POLYGON((-180 -89,180 -89,180 89,-180 89,-180 -89))");
    assertThat(
            Covers.measure(
                    Crs.WGS84,
                    List.of(world),
                    Footprint.of(Crs.epsg(epsg), new Envelope(x, x + 1200, y, y + 1200)))
                .ids())
        .containsExactly(0L);
    assertThat(
            Covers.measure(
                    Crs.WGS84,
                    List.of(world),
                    Footprint.of(Crs.epsg(epsg), new Envelope(x, x + 1200, y, y + 1200)))
                .total())
        .isCloseTo(1, within(1e-6));
  }

  @Test
  void mapTakesPixelCentresAndLaterPolygonsLieOnTop() {
    Envelope area = new Envelope(0, 40, 0, 40);
    List<Geometry> polygons =
        List.of(
            Fixtures.wkt("POLYGON((0 0,24 0,24 36,0 36,0 0))"),
            Fixtures.wkt("POLYGON((14 0,26 0,26 16,14 16,14 0))"));
    Tile map =
        Covers.of(Covers.UTM, polygons, Covers.UTM, area)
            .map(0, Grid.over(area, 4), Integer::parseInt, 9);
    assertThat(IntStream.range(0, 16).map(i -> (int) Tiles.get(map, i)))
        .containsExactly(0, 0, 9, 9, 0, 0, 9, 9, 0, 1, 1, 9, 0, 1, 1, 9);
  }
}
