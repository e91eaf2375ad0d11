package org.landloom.sql;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.sedona.common.raster.RasterBandEditors;
import org.apache.sedona.common.raster.RasterConstructors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.UDFRegistration;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.sedona_sql.UDT.RasterUDT$;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.geotools.coverage.grid.GridCoverage2D;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.BandImage;
import org.landloom.format.polygons.FieldValues;
import org.landloom.grid.Grid;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.label.legend.Legend;
import org.landloom.run.BadInputException;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.scene.sensor.SpectralIndex;

/** The SQL functions on the cells of {@code pixels}, and on class codes. Null gives null. */
final class BandFunctions {
  private interface BandFunction extends Function<BandImage, Object>, Serializable {}

  private BandFunctions() {}

  static void register(UDFRegistration sql) {
    DataType values = DataTypes.createArrayType(DataTypes.DoubleType);
    onBand(sql, "band_array", values, BandFunctions::array);
    onBand(sql, "band_raster", RasterUDT$.MODULE$, BandFunctions::raster);
    onBand(sql, "reflectance", values, BandFunctions::reflectance);
    onBand(sql, "reflectance_raster", RasterUDT$.MODULE$, BandFunctions::reflectanceRaster);
    for (SpectralIndex index : SpectralIndex.values()) {
      if (index.bands().size() == 2) {
        sql.register(
            index.label(),
            (UDF2<@Nullable Object, @Nullable Object, @Nullable Object>)
                (a, b) -> index(index, a, b),
            values);
      } else {
        sql.register(
            index.label(),
            (UDF3<@Nullable Object, @Nullable Object, @Nullable Object, @Nullable Object>)
                (a, b, c) -> index(index, a, b, c),
            values);
      }
    }
    sql.register(
        "corine_name",
        (UDF1<@Nullable Object, @Nullable String>)
            code ->
                Legend.CORINE
                    .find(String.valueOf(FieldValues.text(code)))
                    .map(Legend.Entry::name)
                    .orElse(null),
        DataTypes.StringType);
    sql.register(
        "scene_class_name",
        (UDF1<@Nullable Object, @Nullable String>)
            value ->
                value instanceof Number number
                    ? QualityFlags.of("SCL").name(number.intValue()).orElse(null)
                    : null,
        DataTypes.StringType);
  }

  private static void onBand(
      UDFRegistration sql, String name, DataType type, BandFunction function) {
    sql.register(
        name,
        (UDF1<@Nullable Object, @Nullable Object>)
            cell -> {
              if (cell == null) {
                return null;
              } else if (cell instanceof Row row && row.length() == BandImage.TYPE.length()) {
                return function.apply(BandImage.of(row));
              }
              throw new BadInputException(
                  name + " takes a band column of the view pixels, as in " + name + "(B04).");
            },
        type);
  }

  private static Object @Nullable [] index(SpectralIndex index, @Nullable Object... cells) {
    double[][] bands = new double[cells.length][];
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] == null) {
        return null;
      } else if (cells[i] instanceof Row row && row.length() == BandImage.TYPE.length()) {
        bands[i] = scaled(BandImage.of(row))[0];
      }
      if (bands[i] == null || bands[i].length != bands[0].length) {
        throw new BadInputException(
            "%s takes the bands %s as columns of the view pixels, all of one resolution."
                .formatted(index.label(), String.join(", ", index.bands())));
      }
    }
    return DoubleStream.of(index.of(bands))
        .mapToObj(value -> Double.isNaN(value) ? null : value)
        .toArray();
  }

  private static double[][] channels(BandImage image, DoubleUnaryOperator value) {
    return image.channels().stream()
        .map(
            pixels ->
                IntStream.range(0, Tiles.size(pixels))
                    .mapToDouble(i -> value.applyAsDouble(Tiles.get(pixels, i)))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double[][] scaled(BandImage image) {
    return channels(
        image, value -> image.isMissing(value) ? Double.NaN : image.scaling().apply(value));
  }

  private static double[] array(BandImage image) {
    return Stream.of(channels(image, value -> value)).flatMapToDouble(DoubleStream::of).toArray();
  }

  private static Object[] reflectance(BandImage image) {
    return Stream.of(scaled(image))
        .flatMapToDouble(DoubleStream::of)
        .mapToObj(value -> Double.isNaN(value) ? null : value)
        .toArray();
  }

  private static GridCoverage2D raster(BandImage image) {
    String type =
        switch (SampleType.of(image.channels().get(0))) {
          case UINT8 -> "B";
          case UINT16 -> "US";
          case INT8, INT16 -> "S";
          case INT32 -> "I";
          case FLOAT32 -> "F";
          case FLOAT64 -> "D";
        };
    GridCoverage2D raster = raster(image, type, channels(image, value -> value));
    return Double.isNaN(image.noData()) ? raster : withNoData(raster, image.noData());
  }

  private static GridCoverage2D reflectanceRaster(BandImage image) {
    // Sedona's statistics skip a declared value, but not NaN.
    double missing = -9999;
    double[][] values = scaled(image);
    for (double[] channel : values) {
      Arrays.setAll(channel, i -> Double.isNaN(channel[i]) ? missing : channel[i]);
    }
    return withNoData(raster(image, "D", values), missing);
  }

  private static GridCoverage2D raster(BandImage image, String type, double[][] values) {
    Grid grid = image.grid();
    return RasterConstructors.makeNonEmptyRaster(
        values.length,
        type,
        grid.columns(),
        grid.rows(),
        grid.ulx(),
        grid.uly(),
        grid.cellWidth(),
        -grid.cellHeight(),
        0,
        0,
        image.epsg(),
        values);
  }

  private static GridCoverage2D withNoData(GridCoverage2D raster, double value) {
    GridCoverage2D result = raster;
    for (int band = 1; band <= raster.getNumSampleDimensions(); band++) {
      result = RasterBandEditors.setBandNoDataValue(result, band, value);
    }
    return result;
  }
}
