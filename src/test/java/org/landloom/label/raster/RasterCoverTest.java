package org.landloom.label.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.format.polygons.Wkb;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Outline;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.label.geometry.Footprint;
import org.landloom.label.legend.LabelLayer;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Rasters;
import org.landloom.testing.TestSpark;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Shares and maps against JTS, which gets each pixel as a polygon. */
class RasterCoverTest {
  private static final GeometryFactory GEOMETRY = new GeometryFactory();
  private static final Crs UTM = Crs.epsg(Fixtures.EPSG);
  private static final Envelope AREA = new Envelope(400_020, 406_020, 5_794_020, 5_800_020);
  private static final Frame METRES =
      new Frame(new Grid(400_020, 5_800_020, 200, 200, 30, 30), UTM);
  private static final Frame DEGREES =
      new Frame(new Grid(13.54, 52.34, 0.002, 0.002, 36, 24), Crs.WGS84);

  @TempDir Path folder;

  /** Codes from 0 to 3, with gaps. */
  private static double code(int column, int row) {
    int code = (column / 2 * 7 + row * row) % 5;
    return code == 4 ? Double.NaN : code;
  }

  private Path write(String name, Frame frame, Window part) {
    return Rasters.stack(
        folder.resolve(name),
        frame.part(part),
        List.of("class"),
        (band, column, row) -> code(part.column() + column, part.row() + row));
  }

  private static RasterCover cover(Crs crs, Envelope area, Path... files) {
    ClassTiles tiles =
        ClassTiles.open(
            TestSpark.STORAGE, Stream.of(files).map(TestSpark::hadoop).toList(), null, null);
    return new RasterCover(TestSpark.STORAGE, tiles, LabelLayer.of("own", null), crs, area);
  }

  private static Map<String, Double> overlay(Frame frame, Crs crs, Geometry shape) {
    Map<String, Double> shares = new TreeMap<>();
    for (Window one : frame.grid().all().tiles(1, 1)) {
      double code = code(one.column(), one.row());
      double[] corners =
          frame.crs().convert(Outline.around(frame.grid().part(one).bounds(), 1), crs);
      Geometry pixel = GEOMETRY.createPolygon(Wkb.ring(corners));
      if (!Double.isNaN(code) && pixel.intersects(shape)) {
        Geometry shared = pixel.intersection(shape);
        double share =
            shape.getDimension() == 2
                ? shared.getArea() / shape.getArea()
                : shape.getDimension() == 1 ? shared.getLength() / shape.getLength() : 1;
        shares.merge(Integer.toString((int) code), share, Double::sum);
      }
    }
    shares.values().removeIf(share -> share == 0);
    return shares;
  }

  private static List<Geometry> shapes() {
    Random random = new Random(1);
    List<Geometry> shapes = new ArrayList<>(List.of(GEOMETRY.toGeometry(AREA)));
    for (int i = 0; i < 6; i++) {
      Point centre =
          GEOMETRY.createPoint(
              new Coordinate(
                  AREA.getMinX() + random.nextDouble(6000),
                  AREA.getMinY() + random.nextDouble(6000)));
      Geometry ring =
          centre.buffer(random.nextDouble(500, 2500), 3).difference(centre.buffer(300, 2));
      shapes.addAll(List.of(centre, ring, ring.getEnvelope(), ring.getBoundary()));
    }
    return shapes;
  }

  private static void assertAsJts(Frame frame, double tolerance, Path... files) {
    for (Geometry shape : shapes()) {
      Map<String, Double> expected = overlay(frame, UTM, shape);
      Footprint footprint = Footprint.of(UTM, shape);
      try (RasterCover cover = cover(UTM, footprint.bounds(), files)) {
        assertThat(cover.measure(footprint).shares())
            .as(shape.toText())
            .containsOnlyKeys(expected.keySet())
            .allSatisfy(
                (code, share) ->
                    assertThat(share).isCloseTo(expected.get(code), within(tolerance)));
      }
    }
  }

  @Test
  void sharesInTheRastersOwnCrsAreExact() {
    assertAsJts(METRES, 1e-9, write("a.tif", METRES, METRES.grid().all()));
  }

  @Test
  void sharesFromDegreesAreRightToMillimetres() {
    assertAsJts(DEGREES, 1e-5, write("a.tif", DEGREES, DEGREES.grid().all()));
  }

  @Test
  void tilesThatOverlapCountOnce() {
    assertAsJts(
        METRES,
        1e-9,
        write("a.tif", METRES, new Window(0, 0, 17, 30)),
        write("b.tif", METRES, new Window(13, 0, 17, 30)));
  }

  @Test
  void twoTilesOfTheSameGroundAreRefused() {
    assertThatThrownBy(
            () ->
                cover(
                    UTM,
                    AREA,
                    write("2020.tif", METRES, METRES.grid().all()),
                    write("2021.tif", METRES, METRES.grid().all())))
        .hasMessageContaining("cover the same ground");
  }

  @Test
  void tilesInTwoSystemsFillEachOthersGaps() {
    Path west =
        Rasters.stack(
            folder.resolve("a.tif"),
            new Frame(new Grid(400_020, 5_800_020, 10, 10, 30, 120), UTM),
            List.of("class"),
            (band, column, row) -> 1);
    Path all =
        Rasters.stack(
            folder.resolve("b.tif"),
            new Frame(new Grid(13.5, 52.4, 0.01, 0.01, 10, 10), Crs.WGS84),
            List.of("class"),
            (band, column, row) -> 2);
    Envelope patch = new Envelope(400_020, 401_220, 5_798_820, 5_800_020);
    try (RasterCover cover = cover(UTM, patch, all, west)) {
      Map<String, Double> shares = cover.measure(Footprint.of(UTM, patch)).shares();
      assertThat(shares.get("1")).isCloseTo(0.25, within(1e-9));
      assertThat(shares.get("2")).isCloseTo(0.75, within(1e-9));
      Tile map = cover.map(Grid.over(patch, 4), Integer::parseInt, 9);
      assertThat(IntStream.range(0, 4).mapToDouble(i -> Tiles.get(map, i)))
          .containsExactly(1.0, 2.0, 2.0, 2.0);
    }
  }

  @Test
  void mapHasThePixelUnderEachCentre() {
    Grid grid = Grid.over(AREA, 200);
    try (RasterCover cover = cover(UTM, AREA, write("a.tif", DEGREES, DEGREES.grid().all()))) {
      Tile map = cover.map(grid, Integer::parseInt, 9);
      for (Window one : grid.all().tiles(1, 1)) {
        double[] centre = new Frame(grid, UTM).centres(new int[] {one.column()}, one.row());
        double expected =
            DEGREES
                .pixelAt(centre[0], centre[1])
                .map(pixel -> code(pixel.column(), pixel.row()))
                .orElse(Double.NaN);
        assertThat(Tiles.get(map, one.row() * 200 + one.column()))
            .isEqualTo(Double.isNaN(expected) ? 9 : expected);
      }
    }
  }

  @Test
  void patchAcrossTheAntimeridianHasBothTiles() {
    Path west =
        Rasters.stack(
            folder.resolve("w.tif"),
            new Frame(new Grid(179, -16, 0.1, 0.1, 10, 10), Crs.WGS84),
            List.of("class"),
            (band, column, row) -> 1);
    Path east =
        Rasters.stack(
            folder.resolve("e.tif"),
            new Frame(new Grid(-180, -16, 0.1, 0.1, 10, 10), Crs.WGS84),
            List.of("class"),
            (band, column, row) -> 2);
    Crs zone = Crs.epsg(32_760);
    double[] middle = Crs.WGS84.convert(new double[] {180, -16.5}, zone);
    Envelope patch =
        new Envelope(middle[0] - 300, middle[0] + 900, middle[1] - 600, middle[1] + 600);
    try (RasterCover cover = cover(zone, patch, west, east)) {
      Map<String, Double> shares = cover.measure(Footprint.of(zone, patch)).shares();
      assertThat(shares.get("1")).isCloseTo(0.25, within(1e-5));
      assertThat(shares.get("2")).isCloseTo(0.75, within(1e-5));
    }
  }
}
