package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.landloom.scene.sensor.Scaling;
import org.landloom.testing.Gdal;
import org.landloom.testing.TestSpark;

/** Where the scale and the offset of an image come from, when it has none in GDAL's own way. */
class DeclaredScalingTest {
  private static final String WRITE =
      """
      import os
      os.makedirs(os.path.dirname(sys.argv[1]), exist_ok=True)
      made = gdal.GetDriverByName('GTiff').Create(sys.argv[1], 2, 2, 1, gdal.GDT_Int16)
      made.SetGeoTransform((600000, 10, 0, 5800020, 0, -10)); made.SetProjection('EPSG:32632')
      exec(sys.argv[2], {'made': made, 'band': made.GetRasterBand(1)})
      """;

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          B04.tif                                                              | pass                                                | 0.0001 | 0
          B04.tif                                                              | made.SetMetadataItem('PROCESSING_BASELINE', '04.00') | 0.0001 | -0.1
          B04.tif                                                              | made.SetMetadataItem('PROCESSING_BASELINE', '03.01') | 0.0001 | 0
          B04.tif                                                              | band.SetMetadataItem('BOA_ADD_OFFSET', '-1000')      | 0.0001 | -0.1
          S2A_MSIL2A_20190105T103421_N0500_R108_T32UPU_20230105T164454/B04.tif | pass                                                | 0.0001 | -0.1
          S2A_MSIL2A_20190105T103421_N0500_R108_T32UPU_20230105T164454/B04.tif | band.SetScale(0.0001)                               | 0.0001 | 0
          B04.tif | band.SetScale(10000); band.SetOffset(-1000) | 0.0001 | -0.1
          B04.tif | band.SetScale(10000); band.SetOffset(1000)  | 0.0001 | -0.1
          B04.tif | band.SetScale(10000); band.SetOffset(-0.1)  | 0.0001 | -0.1
          B04.tif | band.SetScale(1e-4); band.SetOffset(-1000)  | 0.0001 | -0.1
          B04.tif | band.SetOffset(-1000)                       | 0.0001 | -0.1
          red.tif | made.SetMetadataItem('PROCESSING_BASELINE', '04.00') | 0.0001 | -0.1
          heat.tif | band.SetScale(0.02); band.SetOffset(-273)  | 0.02   | -273
          ndvi.tif                                                             | band.SetScale(10000)                                | 0.0001 | 0
          ndvi.tif                                                             | made.SetMetadata({'scale_factor': '0.004', 'add_offset': '-0.08'}) | 0.004 | -0.08
          """)
  void scaling(String name, String python, double scale, double offset, @TempDir Path folder) {
    Gdal.python(WRITE, folder.resolve(name), python);
    assertThat(
            SceneInput.of(TestSpark.hadoop(folder.resolve(name)))
                .readFirst(TestSpark.STORAGE, SceneOptions.ANY)
                .bands()
                .get(0)
                .scaling())
        .isEqualTo(new Scaling(scale, offset));
  }
}
