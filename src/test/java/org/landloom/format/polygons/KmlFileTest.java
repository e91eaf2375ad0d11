package org.landloom.format.polygons;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.label.legend.LabelLayer;
import org.landloom.storage.Storage;
import org.landloom.testing.Texts;

class KmlFileTest {
  private static final String RING = "<LinearRing><coordinates>%s</coordinates></LinearRing>";
  private static final String SQUARE =
      "<Polygon><outerBoundaryIs>"
          + RING.formatted("0,0,5 4,0,5 4,4,5 0,4,5 0,0,5")
          + "</outerBoundaryIs></Polygon>";

  @TempDir Path folder;

  /** Returns each feature's class and area. */
  private List<String> read(byte[] kml, String layer, String field) {
    Storage storage = new Storage(new Configuration());
    PolygonFile file =
        PolygonFile.open(
            storage,
            new PolygonChoice(
                Texts.write(folder.resolve("a.kml"), kml).toString(), layer, field, null),
            LabelLayer.of("own", null).fieldRule("own"));
    List<String> found = new ArrayList<>();
    file.source()
        .forEach(
            storage,
            List.of(file.field()),
            feature -> found.add(feature.values().get(0) + " " + feature.geometry().getArea()));
    return found;
  }

  private List<String> read(String content, String layer, String field) {
    return read(
        ("<kml><Document>" + content + "</Document></kml>").getBytes(StandardCharsets.UTF_8),
        layer,
        field);
  }

  private static String placemark(String name, String rest) {
    return "<Placemark><name>" + name + "</name>" + rest + "</Placemark>";
  }

  @Test
  void holesInOneBoundaryBeforeTheShellAndSpacesAfterCommas() {
    String holes =
        "<innerBoundaryIs>"
            + RING.formatted("1, 1\n2, 1\t2, 2")
            + RING.formatted("3,1 3.5,1 3,2 3,1")
            + "</innerBoundaryIs>";
    assertThat(read(placemark("wood", SQUARE.replace("<outer", holes + "<outer")), null, null))
        .containsExactly("wood 15.25");
  }

  @Test
  void pinBesideTwoPolygons() {
    String parts =
        "<Point><coordinates>1,1</coordinates></Point>" + SQUARE + SQUARE.replace("4,", "-4,");
    assertThat(read(placemark("wood", "<MultiGeometry>" + parts + "</MultiGeometry>"), null, null))
        .containsExactly("wood 32.0");
  }

  @Test
  void extendedDataComesBeforeTheName() {
    String data =
        "<ExtendedData><Data"
            + " name='class'><displayName>Class</displayName><value>oak</value></Data></ExtendedData>";
    assertThat(
            read(
                placemark("1", "<description><b>old</b></description>" + data + SQUARE),
                null,
                null))
        .containsExactly("oak 16.0");
  }

  @Test
  void foldersAreOneLayerAFieldOrAChoice() {
    String folders =
        "<Folder><name>Woods</name>"
            + placemark("a", SQUARE)
            + "</Folder><Folder><name>Lakes</name>"
            + placemark("b", SQUARE)
            + "</Folder>";
    assertThat(read(folders, null, "folder")).containsExactly("Woods 16.0", "Lakes 16.0");
    assertThat(read(folders, "lakes", null)).containsExactly("b 16.0");
    assertThatThrownBy(() -> read(folders, "Fields", null))
        .hasMessageContaining("has no layer Fields");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1"})
  void declaredEncoding(String encoding) {
    String kml =
        "<?xml version='1.0' encoding='%s'?><kml>%s</kml>"
            .formatted(encoding, placemark("Löss", SQUARE));
    assertThat(read(kml.getBytes(Charset.forName(encoding)), null, null))
        .containsExactly("Löss 16.0");
  }

  @Test
  void doctypeIsRefused() {
    String kml =
        "<!DOCTYPE kml [<!ENTITY e SYSTEM '%s'>]><kml>%s</kml>"
            .formatted(
                Texts.write(folder.resolve("own.txt"), "text").toUri(), placemark("&e;", SQUARE));
    assertThatThrownBy(() -> read(kml.getBytes(StandardCharsets.UTF_8), null, null))
        .hasMessageContaining("DOCTYPE");
  }

  @Test
  void deepNestingIsRefused() {
    assertThatThrownBy(() -> read(placemark("a", "<MultiGeometry>".repeat(100_000)), null, null))
        .hasMessageContaining("limit of 100 elements");
  }

  @Test
  void metresAreNotDegrees() {
    assertThatThrownBy(
            () -> read(placemark("a", SQUARE.replace("4,4", "400000,5800000")), null, null))
        .hasMessageContaining("'400000,5800000,5' is not a longitude and a latitude");
  }

  @Test
  void linkIsNotFollowed() {
    assertThatThrownBy(
            () -> read("<NetworkLink><Link><href>b.kml</href></Link></NetworkLink>", null, null))
        .hasMessageContaining("only links to another file");
  }
}
