package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Gdal;
import org.landloom.testing.Shared;
import org.landloom.testing.Table;
import org.landloom.testing.Texts;

class CorineRasterTest {
  @TempDir Path folder;

  @Test
  void corinesRasterInFlandersAsGeosMeasuresItsPixels() {
    Path raster = Shared.file("data/flanders/CLC2018_V2020_20u1_flanders.tif");
    Table patches = Table.read(Shared.file("data/flanders/reben_labels_flanders.csv"));
    Path plots =
        Texts.write(
            folder.resolve("f.csv"),
            IntStream.range(0, 25)
                .mapToObj(i -> i + "," + String.join(",", patches.rows().get(29 * i).subList(2, 7)))
                .collect(Collectors.joining("\n", "id,epsg,ulx,uly,lrx,lry\n", "\n")));
    Cli.run(
            "label",
            "--footprints",
            plots,
            "--corine",
            raster,
            "--out",
            folder.resolve("out.jsonl"))
        .ok();
    assertThat(
            Gdal.python(
                    """
                    import csv, collections, pyproj, rasterio
                    from shapely.geometry import Polygon, box
                    codes = {int(row[0]): row[1] for row in csv.reader(open(sys.argv[4], encoding='latin1'), delimiter=';') if row[0].isdigit()}
                    image = rasterio.open(sys.argv[1])
                    pixels = image.read(1)
                    for plot, line in zip(csv.DictReader(open(sys.argv[2])), open(sys.argv[3])):
                        square, to = box(*(float(plot[key]) for key in ('ulx', 'lry', 'lrx', 'uly'))), pyproj.Transformer.from_crs(3035, int(plot['epsg']), always_xy=True)
                        row, column = image.index(*to.transform(*square.centroid.coords[0], direction='INVERSE'))
                        shares = collections.Counter()
                        for y in range(row - 9, min(row + 10, image.height)):
                            for x in range(column - 9, min(column + 10, image.width)):
                                cell = Polygon([to.transform(*(image.transform * (x + a, y + b))) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))])
                                shares[codes.get(pixels[y, x])] += cell.intersection(square).area / square.area
                        found = json.loads(line)['corine_shares']
                        print(all(abs(found.get(code, 0) - shares[code]) < 1e-5 for code in {*found, *shares} - {None}) and len(found) > 0)
                    """,
                    raster,
                    plots,
                    folder.resolve("out.jsonl"),
                    Shared.file("data/clc_legend.csv"))
                .lines())
        .hasSize(25)
        .containsOnly("True");
  }
}
