package org.landloom.dataset.patch;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.demo.SyntheticProduct;
import org.landloom.dataset.archive.ArchiveSchema;
import org.landloom.dataset.archive.BandImage;
import org.landloom.dataset.archive.Manifest;
import org.landloom.dataset.archive.Patch;
import org.landloom.dataset.archive.PixelReader;
import org.landloom.dataset.archive.Recipe;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Piece;
import org.landloom.label.geometry.PieceCutter;
import org.landloom.label.geometry.Region;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.Settings;
import org.landloom.scene.Scene;
import org.landloom.scene.input.SceneInput;
import org.landloom.scene.input.SceneOptions;
import org.landloom.scene.input.ValueOverride;
import org.landloom.scene.sensor.Scaling;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

/** Cuts a product of 240 m into patches of 120 m. A band is 1000 + column + 100 x row. */
class BlockTaskTest {
  private static final SyntheticProduct PRODUCT =
      Fixtures.product("L2A", 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 240);

  /** A polygon over the whole height, between two distances from the western edge. */
  private record Stripe(LabelLayer layer, String label, int west, int east) {}

  @TempDir Path folder;
  private final List<Stripe> stripes = new ArrayList<>();
  private int firstRow;
  private int progress;

  /** Writes a product with a class in a quarter of the first patch, and a value in its corner. */
  private Path product(int sceneClass, int corner) {
    return Fixtures.write(
        PRODUCT,
        folder,
        List.of(Bands.B02, Bands.B11, Bands.SCL),
        (band, column, row) -> {
          if (band.equals(Bands.SCL)) {
            return column < 3 && row < 3 ? sceneClass : 4;
          }
          return column + row == 0 ? corner : 1000 + column + 100 * row;
        });
  }

  private Path product() {
    return product(4, 1000);
  }

  /** Cuts from {@link #firstRow} on, with settings of the section patches. */
  private BlockResult cut(Path product, String settings) {
    Recipe recipe =
        PatchSettings.from(
                Settings.defaults()
                    .withDocument("test", "patches { size = 120\n" + settings + "}")
                    .forCheck())
            .recipe();
    Scene scene =
        SceneInput.of(TestSpark.hadoop(product))
            .readFirst(
                TestSpark.STORAGE,
                SceneOptions.selecting(List.of("B02", "B11"), null, ValueOverride.NONE));
    PatchGrid grid = GridChoice.of(scene, recipe);
    List<LabelLayer> layers = stripes.stream().map(Stripe::layer).distinct().toList();
    ArchiveSchema schema =
        ArchiveSchema.of(Manifest.empty(recipe, List.of(), List.of()), List.of(scene));
    return new BlockTask(
            new BlockTask.Shared(
                TestSpark.STORAGE, TestSpark.hadoop(folder), schema, recipe, layers, Map.of()),
            new PlaceBlock(
                grid, Window.between(0, firstRow, grid.columns(), grid.rows()), List.of(scene)),
            cover(scene, layers),
            () -> progress++)
        .run()
        .get(0);
  }

  private Cover cover(Scene scene, List<LabelLayer> layers) {
    Envelope all = scene.frame().grid().bounds();
    PieceCutter cutter =
        new PieceCutter(
            scene.frame().crs(),
            Region.under(scene.frame().crs(), all).stream()
                .collect(toMap(own -> own, Region::bounds)));
    List<Piece> pieces = new ArrayList<>();
    for (Stripe stripe : stripes) {
      int id = stripes.indexOf(stripe);
      Envelope box =
          new Envelope(
              Fixtures.ULX + stripe.west, Fixtures.ULX + stripe.east, all.getMinY(), all.getMaxY());
      cutter.cut(
          new Piece.Origin(layers.indexOf(stripe.layer), id, id, stripe.label),
          (Polygon) new GeometryFactory().toGeometry(box),
          (region, piece) -> pieces.add(piece));
    }
    return new Cover(pieces);
  }

  /** Returns a stored image of the patch at a position among those kept. */
  private BandImage image(BlockResult result, int patch, String band) {
    try (PixelReader reader =
        new PixelReader(
            TestSpark.STORAGE,
            TestSpark.hadoop(folder.resolve(result.files().get(0).path())),
            Set.of(result.patches().get(patch).id()),
            List.of(band))) {
      return reader.next().images().get(band);
    }
  }

  /** Returns the column and row of each patch kept, then the counts of those dropped. */
  private static String outcome(BlockResult result) {
    assertThat(result.error()).isNull();
    return Stream.concat(
            result.patches().stream().map(patch -> patch.x() + "" + patch.y()),
            result.dropped().entrySet().stream().map(n -> n.getKey().key() + "=" + n.getValue()))
        .collect(joining(" "));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "clear,                4,  1, '',                 00 10 01 11",
    "cloud at the limit,   9,  1, max-cloud=25,       00 10 01 11",
    "cloud over the limit, 9,  1, max-cloud=24.9,     10 01 11 cloud=1",
    "medium cloud,         8,  1, max-cloud=0,        10 01 11 cloud=1",
    "cirrus,               10, 1, max-cloud=0,        10 01 11 cloud=1",
    "shadow is no cloud,   3,  1, max-cloud=0,        00 10 01 11",
    "snow at the limit,    11, 1, max-snow=25,        00 10 01 11",
    "snow over the limit,  11, 1, max-snow=24.9,      10 01 11 snow=1",
    "no-data in SCL,       0,  1, '',                 10 01 11 no_data=1",
    "no-data in a band,    4,  0, '',                 10 01 11 no_data=1",
    "cloud before a band,  9,  0, max-cloud=0,        10 01 11 cloud=1",
    "no-data kept,         0,  0, drop-no-data=false, 00 10 01 11",
    "overlap,              4,  1, stride=60,          00 10 20 01 11 21 02 12 22",
    "remainder,            4,  1, size=180,           00"
  })
  void pixelFilters(String name, int sceneClass, int corner, String settings, String expected) {
    assertThat(outcome(cut(product(sceneClass, corner), settings))).isEqualTo(expected);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // How far east the area and the land cover reach, and the least cover.
    "edge is no area,    120, 240, 0,    00 01 outside_area=2",
    "sliver of the area, 121, 240, 0,    00 10 01 11",
    "no cover,           240, 120, 0,    00 01 no_land_cover=2",
    "cover at the limit, 240, 150, 25,   00 10 01 11",
    "too little cover,   240, 150, 25.1, 00 01 little_land_cover=2",
    "area comes first,   120, 120, 50,   00 01 outside_area=2"
  })
  void polygonFilters(String name, int area, int cover, String least, String expected) {
    stripes.add(new Stripe(LabelLayer.CORINE, "211", 0, cover));
    stripes.add(new Stripe(LabelLayer.AREA, "", 0, area));
    assertThat(outcome(cut(product(), "min-land-cover=" + least))).isEqualTo(expected);
    assertThat(progress).as("kept and dropped").isEqualTo(4);
  }

  @Test
  void stripHasOnlyItsRows() {
    firstRow = 1;
    BlockResult result = cut(product(), "");
    assertThat(outcome(result)).isEqualTo("01 11");
    assertThat(result.files().get(0).path())
        .isEqualTo("pixels/" + PRODUCT.name() + ".0001.parquet");
  }

  @Test
  void patchHasItsPlaceAndPixels() {
    BlockResult result = cut(product(), "");
    Patch last = result.patches().get(3);
    assertThat(last.id()).isEqualTo("S2B_MSIL2A_20240601T101500_N0510_R022_T33UUU_01_01");
    assertThat((Object) last.bounds())
        .isEqualTo(new Envelope(400_140, 400_260, 5_799_780, 5_799_900));
    assertThat(last.statistics().get("B02").mean()).isEqualTo(2767.5);
    BandImage blue = image(result, 3, "B02");
    assertThat(blue.scaling()).isEqualTo(new Scaling(0.0001, -0.1));
    assertThat(Stream.of(0, 1, 12, 143).map(i -> Tiles.get(blue.channels().get(0), i)))
        .containsExactly(2212.0, 2213.0, 2312.0, 3323.0);
    assertThat(Stream.of(0, 35).map(i -> Tiles.get(image(result, 3, "B11").channels().get(0), i)))
        .containsExactly(1606.0, 2111.0);
  }

  @Test
  void patchHasItsLabelsAndMap() {
    stripes.add(new Stripe(LabelLayer.CORINE, "211", 0, 30));
    stripes.add(new Stripe(LabelLayer.CORINE, "311", 30, 90));
    stripes.add(new Stripe(LabelLayer.NUTS, "DE300", 0, 10));
    BlockResult result = cut(product(9, 1), "");
    Patch first = result.patches().get(0);
    assertThat(first.coverages().get(0).shares()).isEqualTo(Map.of("211", 0.25, "311", 0.5));
    assertThat(first.coverages().get(1).shares().keySet())
        .isNotEmpty()
        .allMatch(id -> id.startsWith("DE"));
    assertThat(first.quality().classes()).containsExactly(4, 9);
    assertThat(first.quality().cloudShare()).isEqualTo(0.25);
    assertThat(
            Stream.of(2, 3, 8, 9)
                .map(i -> Tiles.get(image(result, 0, "reference_map").channels().get(0), i)))
        .containsExactly(211.0, 311.0, 311.0, 999.0);
  }

  @Test
  void productWithoutSclHasNoSceneLabels() {
    SyntheticProduct l1c =
        Fixtures.product("L1C", 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 240);
    assertThat(cut(Fixtures.write(l1c, folder), "").patches())
        .hasSize(4)
        .allMatch(patch -> patch.quality() == null);
  }

  @Test
  void stripWithoutPatchesHasNoFile() {
    BlockResult result = cut(product(9, 1), "size=240, max-cloud=0");
    assertThat(outcome(result)).isEqualTo("cloud=1");
    assertThat(result.files()).isEmpty();
  }

  @Test
  void damagedImageIsAnErrorOfTheProduct() {
    Path product = product();
    Texts.cutOff(product.resolve(PRODUCT.image(Bands.B02) + ".jp2"), 0.5);
    BlockResult result = cut(product, "");
    assertThat(result.error()).contains("B02");
    assertThat(result.patches()).isEmpty();
    assertThat(result.files()).isEmpty();
  }
}
