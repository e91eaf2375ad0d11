package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Program;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** A wood with a lake in it, which is there twice, and a meadow in two parts, under one plot. */
abstract class WoodAndMeadow {
  static final Map<String, Double> SHARES = Map.of("311", 0.25 - 1 / 144.0, "231", 0.5);
  static final String PLOT = "id,epsg,ulx,uly,lrx,lry\nplot,32633,400020,5800020,401220,5798820\n";
  static final Geometry WOOD =
      box(-100, 300)
          .difference(
              box(100, 200)
                  .intersection(
                      Fixtures.wkt(
                          "POLYGON((0 5799020,9e5 5799020,9e5 5799120,0 5799120,0 5799020))")));
  static final Geometry MEADOW = box(400, 700).union(box(900, 1300));

  @TempDir Path folder;

  static Geometry box(int west, int east) {
    return new GeometryFactory()
        .toGeometry(
            new Envelope(
                Fixtures.ULX + west, Fixtures.ULX + east, Fixtures.ULY - 1300, Fixtures.ULY + 100));
  }

  Path source() {
    return Fixtures.geoJson(
        folder.resolve("source.geojson"),
        Fixtures.EPSG,
        Fixtures.feature("'class':311", WOOD),
        Fixtures.feature("'class':231", MEADOW),
        Fixtures.feature("'class':311", WOOD));
  }

  Path convert(Path source, String name, String options) {
    Path target = folder.resolve(name);
    Program.run(
            Shared.gdal("ogr2ogr"),
            options == null ? List.of() : List.of(options.split(" (?!\\+(?!proj))")),
            target,
            source)
        .ok();
    return target;
  }

  Outcome label(Path footprints, Path layer, Object... flags) {
    return Cli.run(
        "label",
        "--footprints",
        footprints,
        "--polygons",
        layer,
        List.of(flags),
        "--out",
        folder.resolve("out.jsonl"),
        "--overwrite");
  }

  List<Map<String, Double>> shares(Path footprints, Path layer, Object... flags) {
    label(footprints, layer, flags).ok();
    return Texts.jsonLines(Texts.read(folder.resolve("out.jsonl"))).stream()
        .sorted(Comparator.comparing(row -> row.get("id").asText()))
        .map(row -> Texts.numbers(row.get("polygon_shares")))
        .toList();
  }

  Path plot() {
    return Texts.write(folder.resolve("plot.csv"), PLOT);
  }

  static void assertClose(
      Map<String, Double> found, Map<String, Double> expected, double tolerance) {
    assertThat(found)
        .containsOnlyKeys(expected.keySet())
        .allSatisfy(
            (code, share) -> assertThat(share).isCloseTo(expected.get(code), within(tolerance)));
  }

  void assertShares(Path layer) {
    // Edges that are straight in degrees bend by some centimetres.
    assertClose(shares(plot(), layer).get(0), SHARES, 1e-5);
  }
}
