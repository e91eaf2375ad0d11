package org.landloom.format.polygons;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.landloom.run.BadInputException;
import org.landloom.testing.Shared;
import org.landloom.testing.TestSpark;
import org.landloom.testing.Texts;

class GeodatabaseTest {
  @TempDir Path folder;

  @Test
  void withoutGdalTheMessageGivesTheCommand() {
    Path gdb = Texts.write(folder.resolve("Jo's map.gdb/gdb"), "").getParent();
    assertThatThrownBy(
            () ->
                Geodatabase.converted(
                    TestSpark.STORAGE, TestSpark.hadoop(gdb), folder.resolve("absent").toString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith(
            "ogr2ogr -f GPKG '" + folder + "/Jo'\\''s map.gpkg' '" + folder + "/Jo'\\''s map.gdb'");
  }

  @Test
  void damagedOneIsNamed() {
    Shared.gdal("ogr2ogr");
    Path gdb = Texts.write(folder.resolve("a.gdb/gdb"), "").getParent();
    assertThatThrownBy(() -> PolygonSource.layers(TestSpark.STORAGE, TestSpark.hadoop(gdb), null))
        .hasMessageContaining("a.gdb could not be converted");
  }
}
