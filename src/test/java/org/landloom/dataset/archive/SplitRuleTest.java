package org.landloom.dataset.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.landloom.dataset.patch.PatchSettings;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.run.Settings;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Shared;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.index.strtree.STRtree;

class SplitRuleTest {
  private static final SplitRule DEFAULT = SplitRule.from(Settings.defaults());

  private record Placed(Geometry ground, String split) {}

  private static String split(SplitRule rule, int epsg, Envelope square) {
    return rule.of(Outline.inWgs84(Crs.epsg(epsg), square, 1), 0, 0);
  }

  @Test
  void ringReproducesEveryPublishedSplit() {
    Recipe recipe =
        PatchSettings.from(Settings.defaults().withAssignment("split.method=ring").forCheck())
            .recipe();
    Geometry unused = new GeometryFactory().createPolygon();
    List<String> published =
        DuckDb.lines(
            "SELECT right(patch_id, 5), split FROM '%s'",
            Shared.file("data/bigearthnet/v2/metadata.parquet"));
    assertThat(published)
        .hasSize(480_038)
        .allMatch(
            row ->
                row.substring(6)
                    .equals(
                        recipe.splitOf(
                            unused,
                            Integer.parseInt(row, 0, 2, 10),
                            Integer.parseInt(row, 3, 5, 10),
                            Crs.WGS84,
                            new Coordinate(),
                            List.of())));
  }

  /** Three shifted grids round a point on a zone's edge: two in its zone and one in the next. */
  @Property(seed = "1", tries = 40)
  void noTwoSplitsShareGround(@ForAll Random random) {
    int zone = random.nextInt(4) == 0 ? 60 : random.nextInt(1, 60);
    double latitude = random.nextDouble(-60, 80);
    int base = latitude < 0 ? 32_700 : 32_600;
    SplitRule rule =
        new SplitRule("blocks", random.nextInt(4000, 12_000), 25, 25, random.nextInt(100));
    Crs common = Crs.epsg(base + zone);
    STRtree index = new STRtree();
    List<Placed> patches = new ArrayList<>();
    for (int epsg : List.of(base + zone, base + zone, base + zone % 60 + 1)) {
      double[] centre =
          Crs.WGS84.convert(new double[] {zone * 6 - 180.001, latitude}, Crs.epsg(epsg));
      double left = centre[0] - 12_000 + 60 * random.nextInt(20);
      double bottom = centre[1] - 12_000 + 60 * random.nextInt(20);
      for (int i = 0; i < 400; i++) {
        Envelope square =
            new Envelope(
                left + i % 20 * 1200,
                left + i % 20 * 1200 + 1200,
                bottom + i / 20 * 1200,
                bottom + i / 20 * 1200 + 1200);
        double[] ring = Crs.epsg(epsg).convert(Outline.around(square, 4), common);
        Geometry ground =
            new GeometryFactory()
                .createPolygon(
                    IntStream.rangeClosed(0, 16)
                        .mapToObj(n -> new Coordinate(ring[2 * n % 32], ring[2 * n % 32 + 1]))
                        .toArray(Coordinate[]::new));
        Optional.ofNullable(split(rule, epsg, square))
            .ifPresent(split -> patches.add(new Placed(ground, split)));
      }
    }
    patches.forEach(patch -> index.insert(patch.ground().getEnvelopeInternal(), patch));
    assertThat(patches.stream().map(Placed::split).distinct()).hasSizeGreaterThan(1);
    for (Placed patch : patches) {
      for (Object near : index.query(patch.ground().getEnvelopeInternal())) {
        Placed other = (Placed) near;
        assertThat(
                other.split().equals(patch.split()) || !other.ground().intersects(patch.ground()))
            .isTrue();
      }
    }
  }

  @Test
  void fourTilesComeCloseToTheProportions() {
    Map<String, Long> counts =
        IntStream.range(0, 182 * 182)
            .mapToObj(
                i ->
                    new Envelope(
                        400_000 + i % 182 * 1200,
                        401_200 + i % 182 * 1200,
                        5_500_000 + i / 182 * 1200,
                        5_501_200 + i / 182 * 1200))
            .collect(
                Collectors.groupingBy(
                    square -> String.valueOf(split(DEFAULT, 32633, square)),
                    Collectors.counting()));
    double assigned = 182 * 182 - counts.get("null");
    assertThat(counts.get("null")).isLessThan(182 * 182 / 10);
    assertThat(counts.get("test") / assigned).isCloseTo(0.15, within(0.03));
    assertThat(counts.get("validation") / assigned).isCloseTo(0.15, within(0.03));
  }

  @Test
  void onlyKeysThatTheUserSetOverrideAnArchivesRule() {
    assertThat(
            new SplitRule("blocks", 5000, 10, 20, 7)
                .overriddenBy(Settings.defaults().withAssignment("split.seed=0")))
        .isEqualTo(new SplitRule("blocks", 5000, 10, 20, 0));
  }
}
