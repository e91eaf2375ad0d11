package org.landloom.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.landloom.testing.Fixtures.ULX;
import static org.landloom.testing.Fixtures.ULY;
import static org.landloom.tiles.LayerInputs.box;
import static org.landloom.tiles.LayerInputs.values;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.run.BadInputException;
import org.landloom.testing.Bands;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;

/** Layers of archives with generated patches of 120 m. */
class ArchiveLayerTest {
  @TempDir static Path common;
  private static TileLayers twoDates;

  @TempDir Path folder;

  private static TileLayers archive(Path folder, Object... flags) {
    Path out = folder.resolve("archive");
    Cli.run("patches", "--input", folder.resolve("in"), "--size", 120, "--out", out, List.of(flags))
        .ok();
    return TileLayers.archive(TestSpark.session(), out.toString());
  }

  /** The first row of patches has no land cover, and is dropped. */
  @BeforeAll
  static void writeArchive() {
    LayerInputs.product(common.resolve("in"), 1);
    LayerInputs.product(common.resolve("in"), 6);
    Path cover =
        Fixtures.geoJson(
            common.resolve("clc.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'Code_18':211", -50, 120, 300, 500));
    twoDates = archive(common, "--bands", "B01,B04,B08", "--corine", cover);
  }

  @Test
  void keptPatchesOfEachDateAreTheTiles() {
    LoadedLayer layer = LoadedLayer.of(twoDates);
    assertThat(layer.tiles()).hasSize(12);
    assertThat(layer.extent()).isEqualTo(box(0, 120, 360, 360));
    assertThat(layer.cellType()).isEqualTo("uint16");
    assertThat(layer.pixel(0, 0)).hasSize(3);
    layer.assertHolds(0, values(Bands.B01));
    layer.assertHolds(2, values(Bands.B08));
    assertThat(layer.rdd().toDebugString()).doesNotContain("+-");
  }

  @Test
  void referenceMapIsABand() {
    LoadedLayer layer = LoadedLayer.of(twoDates.bands("reference_map", "red", "SCL"));
    layer.assertHolds(0, (x, y) -> x < ULX + 300 ? 211 : Double.NaN);
    layer.assertHolds(1, values(Bands.B04));
    layer.assertHolds(2, (x, y) -> 4);
  }

  @Test
  void classAndInstanceMapsOfAUsersLayerAreBands() {
    LayerInputs.tile(folder.resolve("in"), "33UUU", 32_633, ULX, ULY, LayerInputs::ofGround);
    Path fields =
        Fixtures.geoJson(
            folder.resolve("fields.geojson"),
            Fixtures.EPSG,
            Fixtures.box("'OBJECTID':7,'class':0", 0, 0, 30, 120),
            Fixtures.box("'OBJECTID':3,'class':40000", 60, 0, 120, 120));
    TileLayers labelled =
        archive(folder, "--bands", "B04", "--labels", "Crop=" + fields, "--instances");
    LoadedLayer layer = LoadedLayer.of(labelled.bands("Crop_map", "Crop_instances", "red"));
    layer.assertHolds(0, (x, y) -> x < ULX + 30 ? 0 : x < ULX + 60 ? Double.NaN : 40_000);
    layer.assertHolds(1, (x, y) -> x < ULX + 30 ? 2 : x < ULX + 60 ? Double.NaN : 1);
    layer.assertHolds(2, LayerInputs::ofGround);
    assertThatThrownBy(labelled.bands("reference_map")::load)
        .hasMessageContaining("Crop_map, Crop_instances");
  }

  @Test
  void areaAndReflectance() {
    Path area =
        Fixtures.geoJson(
            folder.resolve("area.geojson"), Fixtures.EPSG, Fixtures.box("", 120, 240, 130, 250));
    LoadedLayer layer = LoadedLayer.of(twoDates.bands("B04").area(area.toString()).reflectance());
    assertThat(layer.extent()).isEqualTo(box(120, 240, 240, 360));
    // The stored value is 12004 + 7 x 12 + 131 x 24.
    assertThat(layer.pixel(0, 0).get(0)).isCloseTo(1.4232, within(1e-6));
  }

  @Test
  void whatItDoesNotHoldIsRefused() {
    assertThatThrownBy(twoDates.bands("B11")::load)
        .hasMessageContainingAll("no band B11", "reference_map");
    assertThatThrownBy(twoDates.size(240)::load).hasMessageContaining("patches of 120 m");
    assertThatThrownBy(twoDates.tile("29UNU")::load).hasMessageContaining("33UUU");
  }

  @Test
  void severalGridsNeedTheOptionTile() {
    Path in = folder.resolve("in");
    LayerInputs.tile(in, "33UVU", 32_633, ULX + 300, ULY, LayerInputs::ofGround);
    // The cell type of a product that is left out must not count.
    LayerInputs.tiff(
        in.resolve("T33UUU_20240601_B04.tif"), "float32", box(0, 0, 120, 120), (x, y) -> 0.5);
    TileLayers both = archive(folder, "--bands", "B04");
    assertThatThrownBy(both::load)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("33UUU, 33UVU");
    LoadedLayer layer = LoadedLayer.of(both.tile("33UVU"));
    assertThat(layer.extent()).isEqualTo(box(300, 0, 660, 360));
    assertThat(layer.cellType()).isEqualTo("uint16");
    layer.assertHolds(0, LayerInputs::ofGround);
  }

  @Test
  void ofOverlappingPatchesThoseThatTileTheGroundAreTaken() {
    LayerInputs.tile(folder.resolve("in"), "33UUU", 32_633, ULX, ULY, LayerInputs::ofGround);
    LoadedLayer layer = LoadedLayer.of(archive(folder, "--bands", "B04", "--stride", 60));
    assertThat(layer.tiles()).hasSize(9);
    layer.assertHolds(0, LayerInputs::ofGround);
  }
}
