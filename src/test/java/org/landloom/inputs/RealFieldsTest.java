package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.DuckDb;
import org.landloom.testing.Gdal;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

/** EuroCrops' and fiboa's fields label footprints as GEOS does. */
class RealFieldsTest {
  /** Lays a square of 300 m in UTM over each field, and prints its shares. */
  private static final String GEOS =
      """
      import geopandas, pandas, shapely.geometry, shapely.ops, shapely.wkb
      path, field, zone, plots = sys.argv[1:]
      if path.endswith('.zip'):
          fields = geopandas.read_file(path, encoding='latin1')
      else:
          rows = pandas.read_csv(path, dtype=str)
          fields = geopandas.GeoDataFrame(rows, geometry=[shapely.wkb.loads(h, hex=True) for h in rows.wkb], crs=31370)
      fields = fields.to_crs(int(zone))
      with open(plots, 'w') as table:
          print('id,epsg,ulx,uly,lrx,lry', file=table)
          for number, shape in enumerate(fields.geometry):
              x, y = round(shape.centroid.x), round(shape.centroid.y)
              print(number, zone, x - 200, y + 100, x + 100, y - 200, sep=',', file=table)
              plot = shapely.geometry.box(x - 200, y - 200, x + 100, y + 100)
              near = fields[fields.intersects(plot) & fields[field].notna()]
              print(json.dumps({code: shapely.ops.unary_union(list(group.geometry)).intersection(plot).area / plot.area
                                for code, group in near.groupby(field)}))
      """;

  /**
   * Through a national grid, GeoTools and PROJ place a vertex some millimetres apart: 1 cm of 300
   * m.
   */
  private static final double TOLERANCE = 0.01 / 300;

  @TempDir Path folder;

  private void assertAsGeos(Path layer, Path forGeos, String field, int zone) {
    Path plots = folder.resolve("plots.csv");
    List<JsonNode> expected = Texts.jsonLines(Gdal.python(GEOS, forGeos, field, zone, plots));
    Path out = folder.resolve("out.jsonl");
    Cli.run(
            "label",
            "--footprints",
            plots,
            "--polygons",
            layer,
            "--polygons-field",
            field,
            "--out",
            out)
        .ok();
    List<JsonNode> found = Texts.jsonLines(Texts.read(out));
    assertThat(found).hasSize(100).hasSameSizeAs(expected);
    for (int i = 0; i < found.size(); i++) {
      Map<String, Double> right = Texts.numbers(expected.get(i));
      assertThat(Texts.numbers(found.get(i).get("polygon_shares")))
          .containsOnlyKeys(right.keySet())
          .allSatisfy(
              (code, share) -> assertThat(share).isCloseTo(right.get(code), within(TOLERANCE)));
    }
  }

  @Test
  void euroCropsOfSlovenia() {
    Path zip = Shared.file("data/eurocrops/SI_2021.zip");
    assertAsGeos(zip, zip, "EC_hcat_c", 32_633);
  }

  @Test
  void fiboaOfFlanders() {
    Path parquet = Shared.file("data/eurocrops/be_vlg_2024_fiboa_0_2.parquet");
    Path csv = folder.resolve("fields.csv");
    DuckDb.lines(
        "COPY (SELECT \"crop:code\", hex(geometry) AS wkb FROM '%s') TO '%s'; SELECT 1",
        parquet, csv);
    assertAsGeos(parquet, csv, "crop:code", 32_631);
  }
}
