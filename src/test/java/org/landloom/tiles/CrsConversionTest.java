package org.landloom.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import geotrellis.proj4.CRS;
import geotrellis.proj4.Sinusoidal$;
import geotrellis.proj4.Transform;
import geotrellis.proj4.WebMercator$;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.landloom.format.tiff.GeoKeys;
import org.landloom.format.tiff.GeoTiffFile;
import org.landloom.grid.Crs;
import org.landloom.run.BadInputException;
import org.landloom.storage.ByteSource;
import org.landloom.testing.Gdal;
import org.landloom.testing.Texts;
import scala.Tuple2;

class CrsConversionTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {4326, 32629, 32733, 3035, 5070})
  void codesPassBothWays(int code) {
    CRS converted = CrsConversion.toGeoTrellis(Crs.epsg(code));
    assertThat(converted).isEqualTo(CRS.fromEpsgCode(code));
    assertThat(CrsConversion.fromGeoTrellis(converted)).isEqualTo(Crs.epsg(code));
  }

  @Test
  void geoTrellisOwnSystemsAreKnown() {
    assertThat(CrsConversion.fromGeoTrellis(WebMercator$.MODULE$)).isEqualTo(Crs.epsg(3857));
    assertThat(CrsConversion.fromGeoTrellis(Sinusoidal$.MODULE$))
        .isEqualTo(GeoKeys.sinusoidal(6_371_007.181));
    assertThat(
            CrsConversion.fromGeoTrellis(CRS.fromString("+proj=utm +south +zone=33 +ellps=WGS84")))
        .isEqualTo(Crs.epsg(32_733));
  }

  @Test
  void projectionsWithoutACodePlacePointsAsPyprojDoes() {
    String described =
        Gdal.python(
            """
            import pyproj
            methods = ['tmerc +lon_0=11 +lat_0=40 +k=0.9992', 'laea +lon_0=9 +lat_0=48',
                       'lcc +lon_0=8 +lat_0=45 +lat_1=42 +lat_2=55',
                       'aea +lon_0=7 +lat_0=30 +lat_1=43 +lat_2=62']
            texts = [f'+proj={method} +x_0=300000 +y_0=-50000 {earth}' for method in methods
                     for earth in ['+datum=WGS84', '+R=6370997']
                     if method.startswith('l') or 'WGS84' in earth]
            for i, text in enumerate(texts + ['+proj=sinu +R=6371007.181']):
                path = f'{sys.argv[1]}/{i}.tif'
                image = gdal.GetDriverByName('GTiff').Create(path, 1, 1)
                image.SetProjection(pyproj.CRS(text).to_wkt())
                image = None
                x, y = pyproj.Transformer.from_crs(4326, text, always_xy=True).transform(13.4, 52.5)
                print(json.dumps(dict(path=path, text=text, x=x, y=y)))
            """,
            folder);
    assertThat(Texts.jsonLines(described)).hasSize(7).allSatisfy(CrsConversionTest::assertPasses);
  }

  private static void assertPasses(JsonNode stated) {
    String text = stated.get("text").asText();
    double[] expected = {stated.get("x").asDouble(), stated.get("y").asDouble()};
    byte[] bytes = Texts.bytes(Path.of(stated.get("path").asText()));
    Crs ours = new GeoTiffFile(ByteSource.of(text, bytes)).crs();
    CRS theirs = CrsConversion.toGeoTrellis(ours);
    Tuple2<Object, Object> place =
        Transform.apply(CRS.fromEpsgCode(4326), theirs).apply(13.4, 52.5);
    assertThat(new double[] {(Double) place._1(), (Double) place._2()})
        .as(text)
        .containsExactly(expected, within(0.01));
    assertThat(CrsConversion.fromGeoTrellis(theirs)).isEqualTo(ours);
    Crs typed =
        CrsConversion.fromGeoTrellis(CRS.fromString(text.replaceAll("\\+R=(.*)", "+a=$1 +b=$1")));
    assertThat(Crs.WGS84.convert(new double[] {13.4, 52.5}, typed))
        .as(text)
        .containsExactly(expected, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+proj=moll +datum=WGS84",
        "+proj=sinu +datum=WGS84",
        "+proj=aea +lat_0=30 +lat_1=43 +lat_2=62 +a=6370997 +b=6370997",
        "+proj=tmerc +lon_0=11 +lat_0=40 +k=0.9992 +a=6370997 +b=6370997",
        "+proj=tmerc +lon_0=11 +datum=WGS84 +units=ft",
        "+proj=tmerc +lon_0=11 +datum=WGS84 +pm=paris",
        "+proj=tmerc +lon_0=11 +datum=potsdam",
        "+proj=utm +zone=33 +ellps=WGS84 +towgs84=100,20,0",
        "+proj=longlat +ellps=WGS84 +towgs84=100,20,0"
      })
  void othersOfGeoTrellisAreRefused(String text) {
    assertThatThrownBy(() -> CrsConversion.fromGeoTrellis(CRS.fromString(text)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(text.substring(0, 9), "EPSG code");
  }

  @Test
  void othersOfLandloomAreRefused() {
    Crs sinusoidal = GeoKeys.sinusoidal(6_371_007.181);
    for (Crs crs :
        List.of(
            Crs.epsg(9),
            new Crs("nonsense"),
            new Crs(sinusoidal.definition().replace("Sinusoidal", "Mollweide")),
            new Crs(sinusoidal.definition().replace("\"metre\",1", "\"foot\",0.3048")))) {
      assertThatThrownBy(() -> CrsConversion.toGeoTrellis(crs))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(crs.toString());
    }
  }
}
