package org.landloom.label.geometry;

import geotrellis.raster.Tile;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.landloom.grid.Crs;
import org.landloom.grid.Grid;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One patch over a ragged polygon of 5,000 vertices, and what the obvious overlay costs for it. */
@State(Scope.Thread)
public class CoverBenchmark {
  private final Envelope patch = new Envelope(404_400, 405_600, 5_799_400, 5_800_600);
  private final Geometry polygon = ragged();
  private final Cover cover = Covers.of(Covers.UTM, List.of(polygon), Covers.UTM, patch);

  private static Geometry ragged() {
    Random random = new Random(1);
    Coordinate[] ring = new Coordinate[5001];
    Arrays.setAll(
        ring,
        i -> {
          double radius = 5000 + random.nextInt(200);
          return new Coordinate(
              400_000 + radius * Math.cos(i * Math.PI / 2500),
              5_800_000 + radius * Math.sin(i * Math.PI / 2500));
        });
    ring[5000] = ring[0];
    return new GeometryFactory().createPolygon(ring);
  }

  @Benchmark
  public List<Coverage> share() {
    return cover.measure(Footprint.of(Covers.UTM, patch), 1);
  }

  @Benchmark
  public double shareByJtsOverlay() {
    return polygon.intersection(polygon.getFactory().toGeometry(patch)).getArea();
  }

  @Benchmark
  public Tile referenceMap() {
    return cover.map(0, Grid.over(patch, 120), Integer::parseInt, 999);
  }

  @Benchmark
  public Cover projectAndCut() {
    return Covers.of(Crs.epsg(25833), List.of(polygon), Covers.UTM, polygon.getEnvelopeInternal());
  }
}
