package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.scene.Acquisition;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class SceneFinderTest {
  @TempDir Path folder;

  @BeforeEach
  void layOut() {
    Stream.of(
            "in/a.SAFE/x",
            "in/deep/b.zip",
            "in/renamed/MTD_MSIL1C.xml",
            "in/bands/T_B02.tif",
            "in/bands/T_B03.tif",
            "in/[1] é.tif",
            "in/notes.md",
            "in/._b.zip")
        .forEach(name -> Texts.write(folder.resolve(name), ""));
  }

  private List<String> find(String... inputs) {
    return new SceneFinder(TestSpark.STORAGE)
        .find(Stream.of(inputs).map(input -> folder + "/" + input).toList()).stream()
            .map(input -> input.path().getName())
            .toList();
  }

  @Test
  void folderGivesEveryKindOfProduct() {
    assertThat(find("in"))
        .containsExactlyInAnyOrder("a.SAFE", "b.zip", "renamed", "bands", "[1] é.tif");
  }

  @Test
  void bandFileHidesNoProductAndResolutionFoldersAreOneScene() {
    Stream.of("in/deep/quicklook_B04.tif", "in/split/R10m/B02.tif", "in/split/R20m/SCL.tif")
        .forEach(name -> Texts.write(folder.resolve(name), ""));
    assertThat(find("in/deep", "in/split")).containsExactly("b.zip", "deep", "split");
  }

  @Test
  void shellsGlobMayNameSidecars() {
    Texts.write(folder.resolve("in/bands/T_B02.tif.aux.xml"), "<PAMDataset/>");
    Texts.write(folder.resolve("in/bands/T_B02.tfw"), "10");
    assertThat(find("in/bands/T_B02.tfw", "in/bands/T_B02.tif", "in/bands/T_B02.tif.aux.xml"))
        .hasSize(1);
  }

  @Test
  void globMatches() {
    Texts.write(folder.resolve("in/deep/b.zip:Zone.Identifier"), "");
    assertThat(find("in/*/*.zip", "in/*.SAFE")).containsExactly("b.zip", "a.SAFE");
  }

  @Test
  void bracketsInARealNameAreNoGlob() {
    assertThat(find("in/[1] é.tif")).containsExactly("[1] é.tif");
  }

  @Test
  void productGivenTwiceCountsOnce() {
    assertThat(find("in/renamed/", "in/renamed/MTD_MSIL1C.xml")).containsExactly("renamed");
  }

  @Test
  void listIsRelativeToItself() {
    Texts.write(
        folder.resolve("list.txt"),
        "\uFEFF# mine\r\nin/a.SAFE\r\n\r\n\"" + folder + "/in/deep/*\"\r\n");
    assertThat(find("list.txt")).containsExactly("a.SAFE", "b.zip");
  }

  @Test
  void wrongEntryNamesItsLine() {
    Texts.write(folder.resolve("list.txt"), "in/a.SAFE\nnowhere.zip\n");
    assertThatThrownBy(() -> find("list.txt"))
        .hasMessageContainingAll("list.txt, line 2", "nowhere.zip does not exist");
  }

  @Test
  void inputWithoutProductsSaysWhatIsExpected() {
    assertThatThrownBy(() -> find("in/notes.md"))
        .hasMessageContainingAll("notes.md holds no product", ".SAFE");
  }

  @Test
  void namesGiveTileAndTime() {
    assertThat(Acquisition.fromName("S2C_MSIL2A_20250102T030405_N0511_R001_T01KAB_20250102T111111"))
        .isEqualTo(
            new Acquisition("01KAB", Instant.parse("2025-01-02T03:04:05Z"), "L2A", "05.11", null));
    assertThat(Acquisition.fromName("stack"))
        .isEqualTo(new Acquisition(null, null, null, null, null));
  }
}
