package org.landloom.format.jpeg2000;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;
import org.landloom.testing.Gdal;
import org.landloom.testing.Shared;
import org.landloom.testing.Texts;

class GeoBoxesTest {
  private static final String DESCRIBE =
      """
      def describe(path):
          info = gdal.Info(path, format='json')
          code = gdal.Open(path).GetSpatialRef().GetAuthorityCode(None)
          print(json.dumps(dict(path=path, code=int(code), size=info['size'],
                                transform=info['geoTransform'])))
      """;

  private static final String GML =
      """
      <FeatureCollection xmlns="http://www.opengis.net/gml"><RectifiedGrid>
        <origin><Point><pos>10.25 51.75</pos></Point></origin>
        <offsetVector srsName="EPSG:4326">0.5 0</offsetVector>
        <offsetVector srsName="EPSG:4326">0 -0.5</offsetVector>
      </RectifiedGrid></FeatureCollection>
      """;

  private static final Frame STATED = new Frame(new Grid(10, 52, 0.5, 0.5, 8, 6), Crs.WGS84);

  @TempDir Path folder;

  private static Optional<Frame> frame(byte[] bytes) {
    try (Jpeg2000File file = new Jpeg2000File(ByteSource.of("a.jp2", bytes))) {
      return file.frame();
    }
  }

  private static void assertPlacedAsByGdal(JsonNode info) {
    String path = info.get("path").asText();
    Frame frame = frame(Texts.bytes(Path.of(path))).orElseThrow();
    Grid grid = frame.grid();
    assertThat(frame.crs()).as(path).isEqualTo(Crs.epsg(info.get("code").asInt()));
    assertThat(new double[] {grid.ulx(), grid.cellWidth(), 0, grid.uly(), 0, -grid.cellHeight()})
        .as(path)
        .containsExactly(
            Texts.strings(info.get("transform")).stream().mapToDouble(Double::valueOf).toArray(),
            within(1e-9));
    assertThat(grid.columns()).isEqualTo(info.get("size").get(0).asInt());
    assertThat(grid.rows()).isEqualTo(info.get("size").get(1).asInt());
  }

  @Test
  void esasFilesLieWhereGdalPutsThem() {
    String described =
        Gdal.python(
            DESCRIBE
                + """
                import glob
                for path in glob.glob(sys.argv[1] + '/**/*.jp2', recursive=True):
                    describe(path)
                """,
            Shared.file("data/ireland"));
    assertThat(Texts.jsonLines(described))
        .isNotEmpty()
        .allSatisfy(GeoBoxesTest::assertPlacedAsByGdal);
  }

  /** The last three systems list their northing first. */
  @Test
  void eachBoxAloneGivesGdalsPlaceInEitherOrderOfAxes() {
    String described =
        Gdal.python(
            DESCRIBE
                + """
                gdal.SetConfigOption('GDAL_PAM_ENABLED', 'NO')
                boxes = dict(geo=['GMLJP2=NO'], point=['GMLJP2=NO'], gml=['GeoJP2=NO'],
                             gml2=['GeoJP2=NO', 'GMLJP2V2_DEF=YES'],
                             late=['GeoJP2=NO', 'GEOBOXES_AFTER_JP2C=YES'])
                for code, x, y, cell in [(32733, 4e5, 8e6, 20), (4326, 10, 52, 0.25),
                                         (3035, 4.3e6, 3.2e6, 100), (2180, 5e5, 4e5, 10)]:
                    for name, options in boxes.items():
                        image = gdal.GetDriverByName('MEM').Create('', 30, 20)
                        image.SetProjection(f'EPSG:{code}')
                        image.SetGeoTransform([x, cell, 0, y, 0, -cell / 2])
                        if name == 'point':
                            image.SetMetadataItem('AREA_OR_POINT', 'Point')
                        path = f'{sys.argv[1]}/{name}-{code}.jp2'
                        gdal.GetDriverByName('JP2OpenJPEG').CreateCopy(path, image, options=options)
                        describe(path)
                """,
            folder);
    assertThat(Texts.jsonLines(described))
        .hasSize(20)
        .allSatisfy(GeoBoxesTest::assertPlacedAsByGdal);
  }

  private static String box(String type, String content) {
    byte[] length = ByteBuffer.allocate(4).putInt(8 + content.length()).array();
    return new String(length, ISO_8859_1) + type + content;
  }

  private static String gmlBox(String xml) {
    return box(
        "asoc",
        box("lbl ", "gml.data") + box("asoc", box("lbl ", "gml.root-instance") + box("xml ", xml)));
  }

  /** Returns an image with more boxes behind its signature. */
  private static byte[] with(String boxes) {
    byte[] plain = Jpeg2000Codec.encode(List.of(Tiles.blank(SampleType.UINT16, 8, 6)), 32);
    return new StringBuilder(new String(plain, ISO_8859_1))
        .insert(12, boxes)
        .toString()
        .getBytes(ISO_8859_1);
  }

  @Test
  void fileWithoutSuchBoxesHasNoFrame() {
    assertThat(frame(with(""))).isEmpty();
    assertThat(frame(with(box("xml ", "<notes/>") + box("uuid", "short")))).isEmpty();
  }

  @Test
  void shortCodeAndCrs84HaveTheLongitudeFirst() {
    assertThat(frame(with(gmlBox(GML)))).contains(STATED);
    assertThat(frame(with(gmlBox(GML.replace("EPSG:4326", "urn:ogc:def:crs:OGC:1.3:CRS84")))))
        .contains(STATED);
  }

  @Test
  void damagedGeoJp2GivesWayToGml() {
    byte[] id = HexFormat.of().parseHex("b14bf8bd083d4b43a5ae8cd7d5a6ce03");
    String damaged = box("uuid", new String(id, ISO_8859_1) + "II*");
    assertThat(frame(with(damaged + gmlBox(GML)))).contains(STATED);
    assertThatThrownBy(() -> frame(with(damaged)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("GeoJP2 box of a.jp2");
  }

  @ParameterizedTest
  @CsvSource({
    "0.5 0<, 0.5 0.1<, north-up",
    "EPSG:4326, urn:ogc:def:crs:EPSG::4326, north-up",
    "EPSG:4326, gmljp2://xml/CRSDictionary.gml#ogrcrs1, no EPSG code",
    "51.75, NaN, no two numbers",
    "Point, Place, lacks an origin",
    "</origin>, '', broken XML",
    "<Feature, <!DOCTYPE a [<!ENTITY b \"c\">]><Feature, DOCTYPE"
  })
  void unusableGmlIsRefused(String good, String bad, String message) {
    assertThatThrownBy(() -> frame(with(gmlBox(GML.replace(good, bad)))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a.jp2", message);
  }

  @Test
  void hugeGmlIsNotRead() {
    assertThatThrownBy(() -> frame(with(gmlBox(GML + " ".repeat(Limits.XML_BYTES)))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("over the limit");
  }
}
