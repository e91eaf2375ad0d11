package org.landloom.acquire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.cli.Cli;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Outcome;
import org.landloom.testing.Texts;

class StoreTest {
  @TempDir Path folder;
  private Path product;

  @BeforeEach
  void write() {
    product =
        Fixtures.write(
            Fixtures.product("L1C", 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 1200),
            folder.resolve("in"));
  }

  private Outcome run(Object... words) {
    return Cli.run(List.of(words), "--list", folder.resolve("products.json")).ok();
  }

  private Outcome move(String from, String to) {
    return run("store", "upload", folder.resolve(to), "--input", folder.resolve(from), "--move");
  }

  @Test
  void moveToTheSameFolderUnderAnotherNameLosesNothing() throws IOException {
    Files.createSymbolicLink(folder.resolve("alias"), folder.resolve("in"));
    move("in", "alias");
    assertThat(product.resolve("MTD_MSIL1C.xml")).exists();
  }

  @Test
  void moveToALinkToTheProductLosesNothing() throws IOException {
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("links")).resolve(product.getFileName()), product);
    move("in", "links");
    assertThat(product.resolve("MTD_MSIL1C.xml")).exists();
  }

  @Test
  void movedCorrectionIsNeitherListedTwiceNorMadeAgain() {
    List<Object> correct =
        List.of("correct", "--method", "dos1", "--out", folder.resolve("corrected"));
    move("in", "store");
    run(correct);
    move("corrected", "store");
    assertThat(Texts.json(Texts.read(folder.resolve("products.json"))).get("products")).hasSize(1);
    assertThat(run(correct).count("Products corrected earlier")).isEqualTo(1);
    assertThat(Texts.read(folder.resolve("corrected/corrections.csv")))
        .contains(folder + "/store/");
  }

  @Test
  void listIsTheDefaultInput() {
    move("in", "store");
    assertThat(run("catalog").out().strip()).isEqualTo(folder + "/store/" + product.getFileName());
    assertThat(run("rgb", "--out", folder.resolve("pictures")).count("Pictures")).isEqualTo(1);
  }
}
