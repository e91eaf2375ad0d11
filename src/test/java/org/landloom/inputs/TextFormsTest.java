package org.landloom.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.cli.Cli;
import org.landloom.scene.input.SceneFinder;
import org.landloom.scene.input.SceneInput;
import org.landloom.storage.Storage;
import org.landloom.testing.Fixtures;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class TextFormsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void configTableAndProductListInEveryEncoding(String encoding, boolean mark) {
    BiFunction<String, String, Path> save =
        (name, text) ->
            Texts.write(
                folder.resolve(name),
                ((mark ? "\uFEFF" : "") + text.replace("\n", "\r\n"))
                    .getBytes(Charset.forName(encoding)));
    Path plots =
        save.apply(
            "Flächen.csv",
            "Flächen 2024\n\n"
                + "LRY;lrx;ID;Epsg;ulx;uly\n"
                + ";;;;;\n"
                + "5798820,0;402420;Löss;32633;401220;5800020\n\n");
    Path config =
        save.apply(
            "run.conf",
            "# für alle\nfootprints.path = \"%s\"\ncorine.path = \"%s\"\n"
                .formatted(plots, Fixtures.landCover(folder)));
    Cli.run("label", "--config", config, "--out", folder.resolve("a.jsonl")).ok();
    assertThat(Texts.read(folder.resolve("a.jsonl")))
        .startsWith("{\"id\":\"Löss\",\"corine_shares\":{\"211\":0.25,\"311\":0.75}")
        .hasLineCount(1);

    Path product = Texts.write(folder.resolve("Köln/MTD_MSIL2A.xml"), "").getParent();
    Path list =
        save.apply("products.json", "{\"products\": [\n{\"path\": \"%s\"}]}\n".formatted(product));
    assertThat(new SceneFinder(TestSpark.STORAGE).find(List.of(list.toString())))
        .containsExactly(SceneInput.of(TestSpark.hadoop(product)));
  }

  @Test
  void slipsInAConfigNameTheirLine() {
    Cli.run(
            "doctor",
            "--config",
            Texts.write(folder.resolve("a.conf"), "# shares\nlabels.min-share = 0,05\n"))
        .fails(2, "a.conf: 2: write the number with a decimal point");
    Cli.run(
            "doctor",
            "--config",
            Texts.write(folder.resolve("a.conf"), "corine.path = \"C:\\Users\\me\\clc.gpkg\"\n"))
        .fails(2, "a.conf: 1: write the path");
  }

  @Test
  void tildeIsTheHomeFolder() {
    assertThat(Storage.display(TestSpark.STORAGE.path("~/clc.gpkg")))
        .isEqualTo(System.getProperty("user.home") + "/clc.gpkg");
  }
}
