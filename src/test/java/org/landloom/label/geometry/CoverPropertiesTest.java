package org.landloom.label.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import geotrellis.raster.Tile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.landloom.grid.Tiles;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * Shares and maps against JTS, around a corner of four regions so that every kind of cut occurs.
 */
class CoverPropertiesTest {
  private static final GeometryFactory GEOMETRY = new GeometryFactory();
  private static final double X = 8 * Region.SIZE;
  private static final double Y = 120 * Region.SIZE;

  private static Geometry star(Random random, double radius) {
    double x = X + random.nextDouble(-1000, 1000);
    double y = Y + random.nextDouble(-1000, 1000);
    Coordinate[] ring = new Coordinate[random.nextInt(5, 400)];
    for (int i = 0; i < ring.length - 1; i++) {
      double angle = 2 * Math.PI * i / (ring.length - 1);
      double reach = radius * random.nextDouble(0.3, 1);
      ring[i] = new Coordinate(x + reach * Math.cos(angle), y + reach * Math.sin(angle));
    }
    ring[ring.length - 1] = ring[0];
    return GEOMETRY.createPolygon(ring);
  }

  private static Geometry withHoles(Random random) {
    Geometry polygon = star(random, 4000);
    for (int hole = random.nextInt(1, 5); hole > 0; hole--) {
      polygon = OverlayNGRobust.overlay(polygon, star(random, 300), OverlayNG.DIFFERENCE);
    }
    return polygon;
  }

  private static Envelope square(Random random) {
    double x = X + random.nextDouble(-2500, 1500);
    double y = Y + random.nextDouble(-2500, 1500);
    return new Envelope(x, x + 1200, y, y + 1200);
  }

  private static void assertShare(Geometry polygon, Geometry footprint) {
    double expected =
        OverlayNGRobust.overlay(polygon, footprint, OverlayNG.INTERSECTION).getArea()
            / footprint.getArea();
    Coverage coverage =
        Covers.measure(Covers.UTM, List.of(polygon), Footprint.of(Covers.UTM, footprint));
    assertThat(coverage.total()).isCloseTo(expected, within(1e-9));
    assertThat(coverage.ids().isEmpty()).isEqualTo(expected == 0);
  }

  @Property(seed = "1", tries = 300)
  void shareOfASquareEqualsTheOverlay(@ForAll Random random) {
    assertShare(withHoles(random), GEOMETRY.toGeometry(square(random)));
  }

  @Property(seed = "2", tries = 40)
  void shareOfAnyPolygonEqualsTheOverlay(@ForAll Random random) {
    assertShare(withHoles(random), withHoles(random));
  }

  @Property(seed = "3", tries = 100)
  void sharesOfAFullCoverInAnotherCrsAddUpToOne(@ForAll Random random) {
    Geometry rest = GEOMETRY.toGeometry(new Envelope(X - 9000, X + 9000, Y - 9000, Y + 9000));
    Geometry inner = withHoles(random);
    List<Geometry> parts =
        List.of(inner, OverlayNGRobust.overlay(rest, inner, OverlayNG.DIFFERENCE));
    // The same coordinates in the next zone's CRS, where the footprint lies askew.
    Crs other = Crs.epsg(32632);
    Envelope near = square(random);
    double[] corner = Covers.UTM.convert(new double[] {near.getMinX(), near.getMinY()}, other);
    Footprint footprint =
        Footprint.of(other, new Envelope(corner[0], corner[0] + 1200, corner[1], corner[1] + 1200));
    assertThat(Covers.measure(Covers.UTM, parts, footprint).total()).isCloseTo(1, within(1e-9));
  }

  private static void assertUnion(Random random, Geometry footprint) {
    List<Geometry> woods = new ArrayList<>(List.of(withHoles(random)));
    for (int left = random.nextInt(1, 5); left > 0; left--) {
      woods.add(random.nextInt(4) == 0 ? woods.get(0) : star(random, 900));
    }
    Geometry inside =
        OverlayNGRobust.overlay(OverlayNGRobust.union(woods), footprint, OverlayNG.INTERSECTION);
    double expected =
        footprint.getDimension() == 2
            ? inside.getArea() / footprint.getArea()
            : footprint.getDimension() == 1
                ? inside.getLength() / footprint.getLength()
                : (double) inside.getNumPoints() / footprint.getNumPoints();
    assertThat(Covers.shareOfOneClass(woods, footprint)).isCloseTo(expected, within(1e-9));
  }

  @Property(seed = "5", tries = 30)
  void overlapsOfOneClassCountOnceInASquare(@ForAll Random random) {
    assertUnion(random, GEOMETRY.toGeometry(square(random)));
  }

  @Property(seed = "6", tries = 5)
  void overlapsOfOneClassCountOnceInAPolygon(@ForAll Random random) {
    assertUnion(random, star(random, 1500));
  }

  @Property(seed = "7", tries = 15)
  void lineHasSharesOfItsLength(@ForAll Random random) {
    assertUnion(random, star(random, 2500).getBoundary());
  }

  @Property(seed = "8", tries = 15)
  void pointsHaveSharesOfTheirNumber(@ForAll Random random) {
    Coordinate[] ring = star(random, 2500).getCoordinates();
    assertUnion(random, GEOMETRY.createMultiPointFromCoords(Arrays.copyOf(ring, ring.length - 1)));
  }

  @Property(seed = "9", tries = 40)
  void sharedAreaEqualsTheOverlay(@ForAll Random random) {
    Polygon one = (Polygon) star(random, 2000);
    Polygon other = (Polygon) star(random, 2000);
    assertThat(ClippedArea.shared(Rings.of(one), Rings.of(other)))
        .isCloseTo(
            OverlayNGRobust.overlay(one, other, OverlayNG.INTERSECTION).getArea(), within(1e-4));
  }

  @Property(seed = "4", tries = 60)
  void mapEqualsAPointInPolygonTestOfEachCentre(@ForAll Random random) {
    Geometry polygon = withHoles(random);
    Envelope square = square(random);
    Tile map =
        Covers.of(Covers.UTM, List.of(polygon), Covers.UTM, square)
            .map(0, Grid.over(square, 120), Integer::parseInt, 999);
    IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(polygon);
    assertThat(IntStream.range(0, Tiles.size(map)))
        .allMatch(
            i -> {
              Coordinate centre =
                  new Coordinate(
                      square.getMinX() + i % 120 * 10 + 5, square.getMaxY() - i / 120 * 10 - 5);
              return Tiles.get(map, i) == (locator.locate(centre) == Location.INTERIOR ? 0 : 999);
            });
  }
}
