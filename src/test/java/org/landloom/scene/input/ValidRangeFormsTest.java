package org.landloom.scene.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.landloom.testing.Gdal;

/**
 * The CF conventions' ways to rule values out, in NetCDF and in the GeoTIFF that GDAL makes of it.
 */
class ValidRangeFormsTest {
  /**
   * Type; stored values; attributes, with f for float32, d for float64, s for int16, b for bytes;
   * and what they mean.
   */
  private static final String CASES =
      """
      s | -2001 -2000 10000 10001 | scale_factor=f(1e-4), valid_range=s(-2000, 10000) | - -0.2 1 -
      s | -2001 -2000 10000 10001 | scale_factor=f(1e-4), valid_range=f(-2000, 10000) | - -0.2 1 -
      s | -2001 -2000 10000 10001 | scale_factor=f(1e-4), valid_range=f(-0.2, 1) | - -0.2 1 -
      s | -2001 -2000 10000 10001 | scale_factor=f(1e-4), valid_range='-2000, 10000' | - -0.2 1 -
      s | -2001 -2000 10000 10001 | scale_factor=d(1e-4), valid_min=s(-2000), valid_max=s(10000) | - -0.2 1 -
      s | -2001 -2000 10000 10001 | scale_factor=d(1e-4), valid_min=s(-2000) | - -0.2 1 1.0001
      s | -2001 -2000 10000 10001 | scale_factor=d(1e-4), valid_max=d(1) | -0.2001 -0.2 1 -
      s | -10001 -10000 -2 5000 | scale_factor=d(1e-4), valid_min=d(-1) | - -1 -0.0002 0.5
      s | 10001 10000 -2000 -2001 | scale_factor=d(-1e-4), valid_range=d(-1, 0.2) | - -1 0.2 -
      s | -1 -2 -3 5000 | scale_factor=d(1e-4), missing_value=s(-1, -2) | - - -0.0003 0.5
      s | -1 -2 -3 5000 | scale_factor=d(1e-4), _FillValue=s(-1), missing_value=s(-3) | - -0.0002 - 0.5
      s | -3000 -2999 0 5000 | scale_factor=f(1e-4), _FillValue=s(-32768), missing_value=f(-0.3) | - -0.2999 0 0.5
      s | -32767 0 1 5000 | scale_factor=d(1e-4) | - 0 0.0001 0.5
      s | 1 2 3 5000 | scale_factor=d(1e-4), flag_values=s(1, 3) | - 0.0002 - 0.5
      s | 100 -25536 -25535 -1 | scale_factor=d(1e-5), _Unsigned='true', valid_range=s(0, -25536), _FillValue=s(-1) | 0.001 0.4 - -
      s | 100 -25536 -2 -3 | scale_factor=d(1e-5), _Unsigned='true', missing_value=s(-2, -3) | 0.001 0.4 - -
      b | 0 250 251 255 | scale_factor=f(0.004), add_offset=f(-0.08), valid_range=b(0, 250) | -0.08 0.92 - -
      b | 0 250 251 255 | scale_factor=f(0.004), add_offset=f(-0.08), valid_range=f(-0.08, 0.92) | -0.08 0.92 - -
      b | 0 250 252 255 | scale_factor=f(0.004), add_offset=f(-0.08), flag_values=b(252, 255) | -0.08 0.92 - -
      f | -0.11 -0.1 0.9 0.91 | valid_range=d(-0.1, 0.9) | - -0.1 0.9 -
      f | -999.9 -888.8 0 0.5 | missing_value=d(-999.9, -888.8) | - - 0 0.5
      f | 9.969209968386869e36 -1 0 0.5 | units='1' | - -1 0 0.5
      f | -2001 -2000 10000 10001 | scale_factor=d(1e-4), valid_range=f(-0.2, 1) | - -0.2 1 -
      """;

  private static final String WRITE =
      """
      import os
      os.chdir(sys.argv[1])
      types = dict(f=gdal.GDT_Float32, d=gdal.GDT_Float64, s=gdal.GDT_Int16, b=gdal.GDT_Byte)
      of = lambda kind: gdal.ExtendedDataType.Create(types[kind])
      for n, line in enumerate(sys.argv[2].splitlines()):
          kind, values, attributes, _ = line.split(' | ')
          made = gdal.GetDriverByName('netCDF').CreateMultiDimensional(f'ndvi_{n}.nc')
          root, axes = made.GetRootGroup(), []
          for name, units, centres in ('lat', 'degrees_north', [51., 50.]), ('lon', 'degrees_east', [1., 2., 3., 4.]):
              axes.append(root.CreateDimension(name, None, None, len(centres)))
              axis = root.CreateMDArray(name, axes[-1:], of('d'))
              axis.SetUnit(units)
              axis.Write(np.array(centres))
          image = root.CreateMDArray('ndvi', axes, of(kind))
          typed = {own: lambda *numbers, own=own: (own, numbers) for own in types}
          given = eval(f'dict({attributes})', typed)
          unsigned = given.pop('_Unsigned', None)
          for name, value in given.items():
              if isinstance(value, str):
                  image.CreateAttribute(name, [], gdal.ExtendedDataType.CreateString()).Write(value)
              else:
                  image.CreateAttribute(name, [len(value[1])], of(value[0])).WriteDoubleArray(value[1])
          image.Write(np.array([values.split()] * 2, float))
          if unsigned:
              image.CreateAttribute('_Unsigned', [], gdal.ExtendedDataType.CreateString()).Write(unsigned)
          image = axis = axes = root = made = None
          # Otherwise GDAL itself would overwrite the values beyond the range.
          stored = gdal.OpenEx(f'ndvi_{n}.nc', gdal.OF_RASTER, open_options=['HONOUR_VALID_RANGE=NO'])
          gdal.Translate(f'ndvi_{n}.tif', stored, outputSRS='EPSG:4326')
          gdal.Translate(f'ndvi_{n}_unpacked.tif', f'ndvi_{n}.tif', options='-unscale -ot Float32')
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Gdal.python(WRITE, folder, CASES);
  }

  static Stream<Arguments> cases() {
    List<String> lines = CASES.lines().toList();
    return IntStream.range(0, lines.size())
        .boxed()
        .flatMap(
            n ->
                Stream.of(".nc", ".tif", "_unpacked.tif")
                    // Floats no longer tell how wide the unsigned type was.
                    .limit(lines.get(n).contains("_Unsigned") ? 2 : 3)
                    .map(ending -> Arguments.of("ndvi_" + n + ending, lines.get(n))));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("cases")
  void valuesAreAsTheAttributesSay(String file, String line) {
    assertThat(Described.row(Described.only(folder.resolve(file), Described.MASKED).band("ndvi")))
        .isEqualTo(StringUtils.substringAfterLast(line, "| "));
  }
}
