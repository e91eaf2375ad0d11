package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.grid.SampleType;
import org.landloom.grid.TileValues;
import org.landloom.grid.Tiles;
import org.landloom.scene.Band;
import org.landloom.scene.BandSource;
import org.landloom.scene.ProductName;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.scene.sensor.Scaling;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.scene.sensor.ValidValues;
import org.landloom.testing.Rasters;

class BandTest {
  private static Optional<SensorBand> find(String name) {
    return name.endsWith(".tif")
        ? BandNames.within(ProductName.of(name)).map(BandNames.Word::band)
        : BandNames.whole(name, Sensor.UNKNOWN);
  }

  /** Returns a band as index sees it. If its name is a file's, that declares 7777 as no-data. */
  private static Band layer(
      String name, SampleType type, Double declaredScale, Double scale, Double offset) {
    SensorBand known = find(name).orElseThrow();
    Band band =
        Band.of(
            known,
            new BandSource(null, null, Rasters.utm(1, 1), type, false),
            0,
            declaredScale == null ? Scaling.NONE : new Scaling(declaredScale, 0),
            known.valid().without(name.endsWith(".tif") ? 7777 : Double.NaN));
    return SceneOptions.needing(
            List.of(), List.of(), new ValueOverride(scale, offset, null), DateList.NONE, false)
        .overridden(band);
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
    "B4, red, Sentinel-2",
    "B8A, nir08, Sentinel-2",
    "LC08_194024_SR_B4.tif, red, Landsat 8",
    "LE07_194024_B4.tif, nir, Landsat 7",
    "ndvi_b1.tif, ndvi, an unknown sensor",
    "b04_10m,                                 red,     Sentinel-2",
    "B08,                                     nir,     Sentinel-2",
    "B11_20m,                                 swir1,   Sentinel-2",
    "B12,                                     swir2,   Sentinel-2",
    "QA_PIXEL,                                quality, Landsat",
    "' (Red) ',                               red,     an unknown sensor",
    "NDWI,                                    ndwi,    an unknown sensor",
    "doy,                                     doy,     an unknown sensor",
    // In a file's name the band is a word, and of several the last counts.
    "T33UUU_20240601_B04_10m.tif,             red,     Sentinel-2",
    "MOD09GA.A2020068.sur_refl_b04_1.tif,     green,   MODIS",
    "MOD13Q1_250m_16_days_NDVI_2020068.tif,   ndvi,    MODIS",
    "red-river_nir.tif,                       nir,     an unknown sensor"
  })
  void nameTellsBandAndSensor(String name, String band, String sensor) {
    assertThat(find(name).map(found -> found.commonName() + " of " + found.sensor()))
        .contains(band + " of " + sensor);
  }

  @ParameterizedTest
  @CsvSource({
    "my_red",
    "infrared.tif",
    "sur_refl_b11.tif",
    "stack_SR_B4.tif",
    "LC08_194024_B8.tif"
  })
  void unknownName(String name) {
    assertThat(find(name)).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "T33UUU_B04_10m.tif, T33UUU_",
    "T33UUU_SCL_20m.tif, T33UUU_",
    "Site 1-NIR.tif,     Site 1-"
  })
  void restOfAFileNameIsItsScene(String name, String rest) {
    assertThat(
            BandNames.within(ProductName.of(name))
                .map(word -> word.before() + word.after())
                .orElseThrow())
        .isEqualTo(rest);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "state_1km_1,                    state",
    "sur_refl_state_500m,            state",
    "250m 16 days pixel reliability, pixel_reliability",
    "pixel_reliability,              pixel_reliability",
    "SummaryQA,                      pixel_reliability",
    "TOCR_QFLAG,                     TOCR_QFLAG",
    "QA_PIXEL,                       QA_PIXEL",
    "SCL_20m,                        SCL"
  })
  void qualityHasFlagsAndIsNeverScaled(String name, String flags) {
    Band layer = layer(name, SampleType.UINT16, 2.0, 3.0, 4.0);
    assertThat(layer.type().flags()).isEqualTo(QualityFlags.of(flags));
    assertThat(layer.scaling()).isEqualTo(new Scaling(1, 0));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // Band, type, the file's scale, --scale, --offset; then scale, offset, and if they are assumed.
    "sensor's scale,        B04,          UINT16,  ,      ,    ,     0.0001, 0,    true",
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
    Band layer = layer(band, type, declared, askedScale, askedOffset);
    assertThat(layer.scaling()).isEqualTo(new Scaling(scale, offset));
    assertThat(layer.origin() == Band.Origin.ASSUMED || layer.origin() == Band.Origin.USER)
        .isEqualTo(assumed);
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
    "B04, 1, 0",
    "B04, 65534, 65535",
    // A file's own no-data value takes the place of the sensor's.
    "B04.tif,                      0,     7777",
    "red.tif,                      -9999, 7777"
  })
  void validAndMissingValue(String band, float valid, float missing) {
    ValidValues own = layer(band, SampleType.INT16, null, null, null).valid();
    double[] values =
        TileValues.toDoubles(
            Tiles.of(new float[] {valid, missing}, 2, 1),
            1,
            0,
            own.excluded(),
            own.min(),
            own.max());
    assertThat(values[0]).isNotNaN();
    assertThat(values[1]).isNaN();
  }
}
