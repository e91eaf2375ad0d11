package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.testing.Fixtures;
import org.landloom.testing.Gdal;
import org.landloom.testing.TestSpark;

/** Names, dates and values of images as each service writes them. */
class ServiceFormsTest {
  /** Unless values are given, channel n from 1 holds 1000 n. */
  private static final String WRITE =
      """
      import os, struct
      os.chdir(sys.argv[1])
      def write(path, names='', values=None, crs='EPSG:32633', place=(400020, 30, 0, 5800020, 0, -30), kind=gdal.GDT_Int16):
          os.makedirs(os.path.dirname(path) or '.', exist_ok=True)
          names = names.split(' ')
          made = gdal.GetDriverByName('GTiff').Create(path, len(values or [0]), 1, len(names), kind)
          made.SetProjection(crs); made.SetGeoTransform(place)
          for n, name in enumerate(names, 1):
              made.GetRasterBand(n).SetDescription(name)
              made.GetRasterBand(n).WriteArray(np.array([values or [1000 * n]]))

      for name in sys.argv[2:]:
          write(*name.split('|'))
      for layer, values in ('NDVI', [6100, -3000]), ('pixel_reliability', [0, 3]), ('VI_Quality', [2112, 3098]):
          write(f'appeears/MOD13Q1.061__250m_16_days_{layer}_doy2021161000000_aid0001.tif', values=values)
      for n in range(1, 8):
          write(f'mcd43/MCD43A4.061_Nadir_Reflectance_Band{n}_doy2021161_aid0001.tif', values=[100 * n, 32767])
          write(f'mcd43/MCD43A4.061_BRDF_Albedo_Band_Mandatory_Quality_Band{n}_doy2021161_aid0001.tif', values=[0, 255])
      write('unc/ndvi_2021-06-10.tif', values=[0.5, np.nan], kind=gdal.GDT_Float32)
      write('unc/ndvi_unc_2021-06-10.tif', values=[0.02, 0.03], kind=gdal.GDT_Float32)
      write('vague.tif', 'SR_B4 SR_B5', [20000])
      write('LT05_unnamed.tif', ' ', [20000])
      step = np.pi * 6371007.181 / 18 / 4800
      for name, size in ('modis', step), ('other', 250):
          write(f'sinusoidal/{name}_ndvi.tif', crs='+proj=sinu +datum=WGS84', place=(2700 * size, size, 0, 22080 * size, 0, -size))

      # GDAL cannot write SNAP's tag, so its own metadata tag is given that number and text.
      bands = ''.join(
          f'<Spectral_Band_Info><BAND_INDEX>{n}</BAND_INDEX><BAND_NAME>{name}</BAND_NAME>'
          '<SCALING_FACTOR>1.0E-4</SCALING_FACTOR><SCALING_OFFSET>-0.1</SCALING_OFFSET>'
          f'<NO_DATA_VALUE_USED>{used}</NO_DATA_VALUE_USED><NO_DATA_VALUE>1200.0</NO_DATA_VALUE></Spectral_Band_Info>'
          for n, (name, used) in enumerate([('B8', 'true'), ('B4', 'false')]))
      xml = f'<Dimap_Document name="a.dim"><Image_Interpretation>{bands}</Image_Interpretation></Dimap_Document>\\0'.encode()
      write('snap.tif', 'x y', [1200, 3000])
      tiff = open('snap.tif', 'rb').read()
      at = tiff.rindex(struct.pack('<HH', 42112, 2))
      open('snap.tif', 'wb').write(tiff[:at] + struct.pack('<HHII', 65000, 2, len(xml), len(tiff)) + tiff[at + 12:] + xml)
      """;

  /**
   * A file and its descriptions; then each scene's sensor, date and bands with their channels from
   * 0.
   */
  private static final String STACKS =
      """
      a.tif|B4 B8 VV B4_1 B8_1 VV_1 slope -> Sentinel-2 B04=0 B08=1; Sentinel-2 B04=3 B08=4
      b.tif|0_B4 0_B8 1_B4 1_B8 -> Sentinel-2 B04=0 B08=1; Sentinel-2 B04=2 B08=3
      c_2020-06-01.tif|red nir red nir -> red=0 nir=1; red=2 nir=3
      d.tif|20200604T054639_T43RCP_B4 20200604T054639_T43RCP_B8 20200813T054639_T43RCP_B4 20200813T054639_T43RCP_B8 -> Sentinel-2 2020-06-04 B04=0 B08=1; Sentinel-2 2020-08-13 B04=2 B08=3
      e.tif|red_2020-06-01 red_2020-07-01 nir_2020-06-01 nir_2020-07-01 -> 2020-06-01 red=0 nir=2; 2020-07-01 red=1 nir=3
      f.tif|LE07_194024_20200601_SR_B3 LE07_194024_20200601_SR_B4 LE07_194024_20200617_SR_B3 LE07_194024_20200617_SR_B4 -> Landsat 7 2020-06-01 red=0 nir=1; Landsat 7 2020-06-17 red=2 nir=3
      g.tif|SR_B4 SR_B5 SR_B6 ST_B10 QA_PIXEL -> Landsat 8 or 9 red=0 nir=1 swir1=2 QA_PIXEL=4
      h.tif|SR_B3 SR_B4 SR_B5 ST_B6 -> Landsat 4 to 7 red=0 nir=1 swir1=2
      n.tif|B1 B2 B3 B4 B5 B6 B7 B8 B9 B10 B11 -> Landsat 8 or 9 coastal=0 blue=1 green=2 red=3 nir=4 swir1=5 swir2=6
      o.tif|B3 B4 B6_VCID_1 B6_VCID_2 B7 B8 -> Landsat 4 to 7 red=0 nir=1 swir2=4
      p.tif|B5 B6 B7 B10 B11 B12 -> Sentinel-2 B05=0 B06=1 B07=2 B10=3 B11=4 B12=5
      S2_q.tif|B2 B3 B4 B5 B7 -> Sentinel-2 B02=0 B03=1 B04=2 B05=3 B07=4
      LC08_L2SP_190026_20200601_20200824_02_T1/r.tif|B4 B5 -> Landsat 8 red=0 nir=1
      landsat8.tif|B4 B5 -> Landsat 8 red=0 nir=1
      i.tif|B4 B5 B6 Fmask -> HLS L30 red=0 nir=1 swir1=2 Fmask=3
      j.tif|B4 B5 B8A Fmask -> HLS S30 red=0 rededge1=1 nir=2 Fmask=3
      HLSL30.020_B05_doy2021161_aid0001_33N.tif| -> HLS L30 2021-06-10 nir=0
      2023-06-01_Landsat_8-9_L2_B05_(Raw).tiff| -> Landsat 8 2023-06-01 nir=0
      MCD43A4.A2021161.h18v03.061_B01.TIF| -> MODIS 2021-06-10 red=0
      MOD09GA_ndvi_b1.tif| -> ndvi=0
      Sentinel-3_OLCI_B04.tif| -> value=0
      site_red_edge.tif| -> rededge1=0
      coastal_site.tif|ndvi -> ndvi=0
      l.tif|coastal rededge2 nir08 swir16 Near-Infrared -> coastal=0 rededge2=1 nir08=2 swir1=3 nir=4
      m.tif|SR_B4_median SR_B6_median -> Landsat 8 or 9 red=0 swir1=1
      k.tif|2015-12-08T10:04:09 2015-12-08T10:11:25 -> 2015-12-08 value=0; 2015-12-08 value=1
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Gdal.python(
        WRITE,
        folder,
        STACKS.lines().map(line -> line.split(" -> ", -1)[0]).toList(),
        "toa.tif|B4 B5 QA_PIXEL");
  }

  private static Scene only(String name) {
    return Described.only(folder.resolve(name), Described.MASKED);
  }

  private static String told(Scene scene) {
    return (scene.sensor().isKnown() ? scene.sensor() + " " : "")
        + scene.date().map(day -> day + " ").orElse("")
        + scene.bands().stream()
            .sorted(Comparator.comparing(Band::channel))
            .map(band -> band.name() + "=" + band.channel())
            .collect(Collectors.joining(" "));
  }

  static Stream<String> stacks() {
    return STACKS.lines();
  }

  @ParameterizedTest
  @MethodSource("stacks")
  void descriptionsTellSensorDatesAndBands(String line) {
    List<Scene> scenes =
        Described.scenes(folder.resolve(StringUtils.substringBefore(line, "|")), Described.MASKED);

    assertThat(scenes.stream().map(ServiceFormsTest::told))
        .containsExactly(StringUtils.substringAfter(line, " -> ").split("; ", -1));
    assertThat(scenes).extracting(Scene::id).doesNotHaveDuplicates();
  }

  @Test
  void stackNeedsADateForEachStep() {
    DateList one = DateList.of(List.of("2020-06-01"), TestSpark.STORAGE);

    assertThatThrownBy(() -> Described.scenes(folder.resolve("a.tif"), Described.MASKED.on(one)))
        .hasMessageContaining("for 2 dates, but --dates has 1");
  }

  @Test
  void landsatsNumbersNeedTheSatellite() {
    assertThatThrownBy(() -> only("vague.tif")).hasMessageContaining("Start its name with");
    assertThatThrownBy(() -> Described.only(folder.resolve("toa.tif"), Described.selecting()))
        .hasMessageContaining("Start its name with");
  }

  /** 20000 x 0.0000275 - 0.2. */
  @Test
  void namedStackOfLandsatHasItsScaling() {
    assertThat(
            Described.row(
                Described.only(folder.resolve("vague.tif"), Described.selecting("red", "nir"))
                    .band("nir")))
        .isEqualTo("0.35");
    assertThat(
            Described.row(
                Described.only(
                        folder.resolve("LT05_unnamed.tif"), Described.selecting("SR_B3", "SR_B4"))
                    .band("nir")))
        .isEqualTo("0.35");
  }

  @Test
  void landsatTooDarkForCollection2IsInTenThousandths() {
    assertThat(Described.row(only("landsat8.tif").band("nir"))).isEqualTo("0.2");
  }

  @Test
  void twoSensorsNamesAreRefused() {
    assertThatThrownBy(
            () ->
                Described.only(
                    folder.resolve("LT05_unnamed.tif"), Described.selecting("B04", "B08")))
        .hasMessageContaining("both Landsat 5 and Sentinel-2");
  }

  @Test
  void appeearsHasTheDayOfTheYearInItsNames() {
    Scene scene = only("appeears");

    assertThat(told(scene)).isEqualTo("MODIS 2021-06-10 ndvi=0 pixel_reliability=0");
    assertThat(Described.row(scene.band("ndvi"))).isEqualTo("0.61 -");
  }

  @Test
  void mcd43a4HasModisNumbers() {
    Scene scene = only("mcd43");

    assertThat(scene.bands().stream().map(band -> band.name() + " " + Described.row(band)))
        .containsExactly(
            "blue 0.03 -",
            "green 0.04 -",
            "red 0.01 -",
            "nir 0.02 -",
            "swir1 0.06 -",
            "swir2 0.07 -");
    assertThat(scene.date()).contains(LocalDate.of(2021, 6, 10));
  }

  @Test
  void uncertaintyIsNoIndex() {
    assertThat(only("unc").bands().stream().map(Described::row)).containsExactly("0.5 -");
  }

  @Test
  void snapsTagGivesNamesScalingAndNoData() {
    assertThat(
            only("snap.tif").bands().stream()
                .map(band -> band.name() + " " + band.channel() + " " + Described.row(band)))
        .containsExactly("B04 1 0.02 0.2", "B08 0 - 0.2");
  }

  /** On the sphere, 22080 rows are 46 degrees. On WGS 84, 5,520 km are 49.8117 by PROJ. */
  @ParameterizedTest
  @CsvSource({"modis, 46", "other, 49.8117"})
  void onlyModisGridLiesOnTheSphere(String name, double latitude) {
    Frame frame = only("sinusoidal/" + name + "_ndvi.tif").frame();

    assertThat(frame.boundsIn(Crs.WGS84).getMaxY()).isCloseTo(latitude, within(1e-3));
  }

  @Test
  void safeWithoutResolutionFolders(@TempDir Path own) throws IOException {
    Path product =
        Fixtures.write(
            Fixtures.product("L2A", 1, Fixtures.EPSG, Fixtures.ULX, Fixtures.ULY, 120), own);
    List<String> before =
        Described.only(product, Described.selecting()).bands().stream()
            .map(Described::row)
            .toList();
    try (Stream<Path> files = Files.walk(product)) {
      for (Path file :
          files.filter(found -> found.getParent().toString().matches(".*/R\\d0m")).toList()) {
        Files.move(file, file.getParent().resolveSibling(file.getFileName()));
      }
    }

    List<Band> bands = Described.only(product, Described.selecting()).bands();

    assertThat(bands)
        .hasSize(13)
        .allMatch(band -> band.source().file().path().getParent().getName().equals("IMG_DATA"));
    assertThat(bands.stream().map(Described::row)).isEqualTo(before);
  }
}
