package org.landloom.format.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.storage.Storage;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class CsvFileTest {
  @TempDir Path folder;

  private List<String> read(String text) {
    Storage storage = TestSpark.STORAGE;
    CsvFile file =
        CsvFile.open(
            storage,
            TestSpark.hadoop(Texts.write(folder.resolve("t.csv"), text)),
            List.of("id", "x"));
    return file.parts(storage, 1).stream()
        .flatMap(
            part ->
                file.read(storage, part, row -> row.text("id") + "=" + row.number("x")).stream())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,x\na,1.5\nb,2",
        "\uFEFFID , X\r\na,1.5\r\nb,2\r\n",
        "x;id;other\r1,5;a;\r2;b;\r",
        "My plots\n\nid\tx\n\n\"a\"\t1.5\n\t\nb\t2e0\n"
      })
  void readsWhatSpreadsheetsSave(String text) {
    assertThat(read(text)).containsExactly("a=1.5", "b=2.0");
  }

  @Test
  void partsNeverEndInsideQuotes() {
    assertThat(read("id,x\n" + "\"a\nb\",1\n".repeat(30_000)))
        .hasSize(30_000)
        .containsOnly("a\nb=1.0");
  }

  @Test
  void errorNamesTheLineInALaterPart() {
    assertThatThrownBy(() -> read("id,x\n" + "a,1\n".repeat(30_000) + "b,one\n"))
        .hasMessageContaining("t.csv, line 30002: x is 'one'");
  }

  @ParameterizedTest
  @ValueSource(strings = {",m", "-,m,1", "(text),[0-1]", "text,W m-2,"})
  void rowOfUnitsIsNamed(String units) {
    assertThatThrownBy(() -> read("Title\nid,x,y\n" + units + "\na,1,2\n"))
        .hasMessageContainingAll("t.csv, line 3", "row of units", "Delete that line");
  }

  @Test
  void wrongValueBesideRightOnesIsNoUnit() {
    assertThatThrownBy(() -> read("id,x,y\na,one,2\n")).hasMessageContaining("x is 'one'");
  }

  @Test
  void unquotedDecimalCommaIsRefused() {
    assertThatThrownBy(() -> read("id,x\na,1,5\n"))
        .hasMessageContaining("line 2: it has more fields");
  }

  @Test
  void missingColumnIsNamed() {
    assertThatThrownBy(() -> read("id,y\na,1\n"))
        .hasMessageContainingAll("t.csv", "id,x", "'id,y'");
  }
}
