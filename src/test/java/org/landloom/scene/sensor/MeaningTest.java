package org.landloom.scene.sensor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.raster.Pixels;
import org.landloom.raster.SampleType;
import org.landloom.scene.Scaling;

class MeaningTest {
  private static Optional<Meaning> find(String name) {
    return name.endsWith(".tif") ? Meaning.within(name) : Meaning.of(name);
  }

  /** Returns a band's layer. If its name is a file's, that declares 7777 as no-data. */
  private static Layer layer(
      String name, SampleType type, Double declaredScale, Double scale, Double offset) {
    Scaling declared = declaredScale == null ? null : new Scaling(declaredScale, 0);
    return find(name)
        .orElseThrow()
        .layer(
            null,
            0,
            type,
            declared,
            new ScalingChoice(scale, offset),
            Layer.Valid.ALL.without(name.endsWith(".tif") ? 7777 : Double.NaN));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "sur_refl_b01,                            red,     MODIS",
    "sur_refl_b02_1,                          nir,     MODIS",
    "sur_refl_b03,                            blue,    MODIS",
    "sur_refl_b04,                            green,   MODIS",
    "sur_refl_b06,                            swir1,   MODIS",
    "sur_refl_b07,                            swir2,   MODIS",
    "250m 16 days NDVI,                       ndvi,    MODIS",
    "1 km monthly EVI,                        evi,     MODIS",
    "500m 16 days NIR reflectance,            nir,     MODIS",
    "250m 16 days composite day of the year,  doy,     MODIS",
    "DayOfYear,                               doy,     MODIS",
    "REF_NOR_BLUE,                            blue,    Copernicus Global Land",
    "B02,                                     blue,    Sentinel-2",
    "B03,                                     green,   Sentinel-2",
    "b04_10m,                                 red,     Sentinel-2",
    "B08,                                     nir,     Sentinel-2",
    "B11_20m,                                 swir1,   Sentinel-2",
    "B12,                                     swir2,   Sentinel-2",
    "QA_PIXEL,                                quality, Landsat",
    "' (Red) ',                               red,     GeoTIFF",
    "NDWI,                                    ndwi,    GeoTIFF",
    "doy,                                     doy,     GeoTIFF",
    // In a file's name the band is a word, and of several the last counts.
    "T33UUU_20240601_B04_10m.tif,             red,     Sentinel-2",
    "MOD09GA.A2020068.sur_refl_b04_1.tif,     green,   MODIS",
    "MOD13Q1_250m_16_days_NDVI_2020068.tif,   ndvi,    MODIS",
    "red-river_nir.tif,                       nir,     GeoTIFF"
  })
  void nameTellsBandAndSensor(String name, String band, String sensor) {
    assertThat(find(name).map(found -> found.name() + " of " + found.sensor()))
        .contains(band + " of " + sensor);
  }

  @ParameterizedTest
  @CsvSource({"B05", "B8A", "B4", "sur_refl_b05", "my_red", "infrared.tif", "sur_refl_b11.tif"})
  void unknownName(String name) {
    assertThat(find(name)).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "T33UUU_B04_10m.tif, t33uuu__tif",
    "T33UUU_SCL_20m.tif, t33uuu__tif",
    "Site 1-NIR.tif,     site_1__tif"
  })
  void restOfAFileNameIsItsScene(String name, String rest) {
    assertThat(find(name).orElseThrow().removedFrom(name)).isEqualTo(rest);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "state_1km_1,                    MODIS_STATE",
    "sur_refl_state_500m,            MODIS_STATE",
    "250m 16 days pixel reliability, MODIS_RELIABILITY",
    "pixel_reliability,              MODIS_RELIABILITY",
    "SummaryQA,                      MODIS_RELIABILITY",
    "TOCR_QFLAG,                     COPERNICUS",
    "QA_PIXEL,                       LANDSAT",
    "SCL_20m,                        SCL"
  })
  void qualityHasFlagsAndIsNeverScaled(String name, String flags) {
    Layer layer = layer(name, SampleType.UINT16, 2.0, 3.0, 4.0);
    assertThat(layer.flags()).hasToString(flags);
    assertThat(layer.scaling()).isEqualTo(new Scaling(1, 0));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // Band, type, the file's scale, --scale, --offset; then scale, offset, and if they are assumed.
    "sensor's scale,        B04,          UINT16,  ,      ,    ,     0.0001, 0,    true",
    "floats have none,      B04,          FLOAT32, ,      ,    ,     1,      0,    true",
    "file over sensor,      B04,          UINT16,  0.5,   ,    ,     0.5,    0,    false",
    "offset alone,          B04,          UINT16,  ,      ,    -0.1, 0.0001, -0.1, true",
    "user over file,        red,          INT16,   0.5,   2,   ,     2,      0,    true",
    "no sensor,             red,          INT16,   ,      ,    ,     1,      0,    true",
    "MODIS over all,        sur_refl_b01, INT16,   10000, 2,   3,    0.0001, 0,    false",
    "MODIS in floats,       sur_refl_b01, FLOAT32, 10000, ,    ,     1,      0,    true",
    "Copernicus over user,  ref_nor_red,  INT16,   ,      2,   3,    0.0005, 0,    false",
    "file over Copernicus,  ref_nor_red,  INT16,   0.5,   2,   3,    0.5,    0,    false",
    "days are never scaled, doy,          INT16,   0.5,   2,   3,    1,      0,    false"
  })
  void scaling(
      String rule,
      String band,
      SampleType type,
      Double declared,
      Double askedScale,
      Double askedOffset,
      double scale,
      double offset,
      boolean assumed) {
    Layer layer = layer(band, type, declared, askedScale, askedOffset);
    assertThat(layer.scaling()).isEqualTo(new Scaling(scale, offset));
    assertThat(layer.assumed()).isEqualTo(assumed);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "sur_refl_b01,                 -100,  -101",
    "sur_refl_b01,                 16000, 16001",
    "250m_16_days_red_reflectance, 0,     -1",
    "250m_16_days_red_reflectance, 10000, 10001",
    "250m_16_days_NDVI,            -2000, -2001",
    "250m_16_days_EVI,             10000, 10001",
    "DayOfYear,                    1,     0",
    "DayOfYear,                    366,   367",
    "ref_nor_nir,                  0,     -1",
    "B04,                          1,     0",
    // A file's own no-data value takes the place of the sensor's.
    "B04.tif,                      0,     7777",
    "red.tif,                      -9999, 7777"
  })
  void validAndMissingValue(String band, float valid, float missing) {
    double[] values =
        layer(band, SampleType.INT16, null, null, null)
            .values(Pixels.of(new float[] {valid, missing}, 2, 1), new double[0]);
    assertThat(values[0]).isNotNaN();
    assertThat(values[1]).isNaN();
  }
}
