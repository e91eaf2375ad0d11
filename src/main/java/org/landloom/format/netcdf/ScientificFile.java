package org.landloom.format.netcdf;

import geotrellis.raster.Tile;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.landloom.format.ImageMetadata;
import org.landloom.format.RasterFile;
import org.landloom.grid.SampleType;
import org.landloom.grid.Tiles;
import org.landloom.grid.Window;
import org.landloom.run.Advice;
import org.landloom.run.BadInputException;
import org.landloom.run.Causes;
import org.landloom.run.Limits;
import org.landloom.storage.ByteSource;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFile;
import ucar.nc2.NetcdfFiles;
import ucar.nc2.Variable;
import ucar.nc2.iosp.netcdf3.N3iosp;
import ucar.unidata.io.RandomAccessFile;

/** An HDF4, HDF5 or NetCDF file, read by NetCDF-Java. Variables go by their full names. */
public final class ScientificFile implements AutoCloseable {
  private static final int BLOCK = 512;

  private final ByteSource source;
  private final NetcdfFile file;

  /** Reads the header; the file then owns {@code source}. */
  public ScientificFile(ByteSource source) {
    this.source = source;
    try {
      this.file =
          guarded(
              source,
              () -> {
                ClassicHeader.check(source);
                return NetcdfFiles.open(new Bytes(source), source.name(), null, null);
              });
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  private static <T> T guarded(ByteSource source, Callable<T> work) {
    try {
      return work.call();
    } catch (Exception | AssertionError e) {
      throw Causes.explained(e)
          .orElseGet(
              () ->
                  new BadInputException(
                      "%s is cut off, or not an HDF or NetCDF file (%s). Fetch it again."
                          .formatted(source.name(), Causes.reason(e)),
                      e));
    }
  }

  /** Returns the variables with two dimensions, or with a third in front of them. */
  public List<String> images() {
    return file.getVariables().stream()
        .filter(
            variable ->
                variable.getDataType().isNumeric()
                    && (variable.getRank() == 2 || variable.getRank() == 3))
        .map(Variable::getFullName)
        .toList();
  }

  private Variable variable(String name) {
    return file.getVariables().stream()
        .filter(variable -> variable.getFullName().equals(name))
        .findFirst()
        .orElseThrow(() -> new BadInputException(source.name() + " has no variable " + name + "."));
  }

  /** Returns a text of the whole file, which may be stored as an attribute or as a variable. */
  public Optional<String> text(String name) {
    return Optional.ofNullable(file.getRootGroup().attributes().findAttributeString(name, null))
        .or(
            () ->
                file.getVariables().stream()
                    .filter(
                        variable ->
                            variable.getShortName().equals(name)
                                && variable.getDataType().isString())
                    .findFirst()
                    .map(variable -> guarded(source, variable::readScalarString)));
  }

  /** Returns a variable's attribute as text, which is empty if it is absent. */
  public String text(String variable, String attribute) {
    return variable(variable).attributes().findAttributeString(attribute, "");
  }

  /**
   * Returns the numbers of a variable's attribute; none if it is absent, but for the fill value's
   * default.
   */
  public double[] numbers(String variable, String attribute) {
    Attribute found = variable(variable).findAttribute(attribute);
    SampleType type = type(variable(variable));
    if (found == null) {
      return attribute.equals("_FillValue") ? defaultFill(variable(variable)) : new double[0];
    } else if (found.isString()) {
      return ImageMetadata.numbers(text(variable, attribute));
    }
    boolean unsigned =
        found.getDataType().isIntegral()
            && found.getDataType().getSize() == type.bytes()
            && (type == SampleType.UINT8 || type == SampleType.UINT16);
    return IntStream.range(0, found.getLength())
        .mapToObj(found::getNumericValue)
        .mapToDouble(
            number -> {
              // A float of 0.0005 stands for the decimal, not for its nearest binary fraction.
              double value =
                  number instanceof Float && type != SampleType.FLOAT64
                      ? Double.parseDouble(number.toString())
                      : number.doubleValue();
              return unsigned && value < 0 ? value + (1 << (8 * type.bytes())) : value;
            })
        .toArray();
  }

  /** NetCDF fills what was never written with these. Bytes have no value to spare. */
  private double[] defaultFill(Variable variable) {
    return switch (type(variable)) {
      case INT16 -> new double[] {N3iosp.NC_FILL_SHORT};
      case UINT16 ->
          variable.getDataType() == DataType.USHORT
              ? new double[] {SampleType.UINT16.spareValue()}
              : new double[0];
      case INT32 -> new double[] {N3iosp.NC_FILL_INT};
      case FLOAT32, FLOAT64 -> new double[] {N3iosp.NC_FILL_DOUBLE};
      case INT8, UINT8 -> new double[0];
    };
  }

  /** The coordinates along one dimension. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Axis(String name, String units, double[] values) {}

  /** Returns an image's coordinates, if it has them: 0 for columns, 1 for rows, 2 for channels. */
  public Optional<Axis> axis(String image, int fromLast) {
    Variable variable = variable(image);
    String name =
        variable.getRank() > fromLast
            ? variable.getDimension(variable.getRank() - 1 - fromLast).getShortName()
            : "";
    return file.getVariables().stream()
        .filter(
            axis ->
                axis.getRank() == 1
                    && axis.getShortName().equals(name)
                    && axis.getSize() <= Limits.RASTER_SIDE)
        .findFirst()
        .map(
            axis ->
                new Axis(
                    axis.getShortName(),
                    axis.attributes().findAttributeString("units", ""),
                    guarded(source, () -> (double[]) axis.read().get1DJavaArray(DataType.DOUBLE))));
  }

  private SampleType type(Variable variable) {
    boolean unsigned =
        variable.attributes().findAttributeString("_Unsigned", "").equalsIgnoreCase("true");
    return switch (variable.getDataType()) {
      case BYTE -> unsigned ? SampleType.UINT8 : SampleType.INT8;
      case UBYTE -> SampleType.UINT8;
      case SHORT -> unsigned ? SampleType.UINT16 : SampleType.INT16;
      case USHORT -> SampleType.UINT16;
      case INT, UINT -> SampleType.INT32;
      case FLOAT -> SampleType.FLOAT32;
      case DOUBLE -> SampleType.FLOAT64;
      default ->
          throw new BadInputException(
              "%s: the type of %s is not supported. Convert it with: %s"
                  .formatted(
                      source.name(),
                      variable.getShortName(),
                      Advice.layerToGeoTiff(
                          source.name(),
                          variable.getFullName(),
                          "gdal_translate",
                          "-ot",
                          "Float64")));
    };
  }

  /** Returns an image with north at the top. Closing it closes this file. */
  public RasterFile raster(String image) {
    Variable variable = variable(image);
    int[] shape = variable.getShape();
    int rank = shape.length;
    boolean southUp =
        axis(image, 1)
            .filter(axis -> axis.values.length > 1 && axis.values[1] > axis.values[0])
            .isPresent();
    int columns = shape[rank - 1];
    return new Image(
        this,
        variable,
        new RasterFile.Layout(
                columns, shape[rank - 2], rank == 3 ? shape[0] : 1, type(variable), columns, BLOCK)
            .checked(source.name()),
        southUp);
  }

  private record Image(ScientificFile file, Variable variable, Layout layout, boolean southUp)
      implements RasterFile {
    @Override
    public List<Tile> read(Window window) {
      return read(window, IntStream.range(0, layout.channels()).boxed().toList());
    }

    @Override
    public List<Tile> read(Window window, List<Integer> channels) {
      return channels.stream()
          .map(
              channel ->
                  guarded(
                      file.source,
                      () -> {
                        int[] origin = {
                          channel,
                          southUp ? layout.rows() - window.bottom() : window.row(),
                          window.column()
                        };
                        int[] shape = {1, window.height(), window.width()};
                        int skipped = 3 - variable.getRank();
                        Array values =
                            variable.read(
                                Arrays.copyOfRange(origin, skipped, 3),
                                Arrays.copyOfRange(shape, skipped, 3));
                        return Tiles.ofCells(
                            layout.type(),
                            window.width(),
                            window.height(),
                            (southUp ? values.flip(1 - skipped) : values).copyTo1DJavaArray());
                      }))
          .toList();
    }

    @Override
    public RasterFile reduced(int columns) {
      return this;
    }

    @Override
    public void close() {
      file.close();
    }
  }

  @Override
  public void close() {
    try (source) {
      guarded(
          source,
          () -> {
            file.close();
            return true;
          });
    }
  }

  /** Lets NetCDF-Java read from any file system. */
  private static final class Bytes extends RandomAccessFile {
    private final ByteSource source;

    Bytes(ByteSource source) {
      super(1 << 16);
      this.source = source;
      this.location = source.name();
      this.readonly = true;
    }

    @Override
    public long length() {
      return source.size();
    }

    @Override
    @SuppressWarnings("checkstyle:MethodName")
    protected int read_(long position, byte[] buffer, int offset, int length) {
      int count = (int) Math.min(length, source.size() - position);
      if (count <= 0) {
        return -1;
      }
      source.fill(position, buffer, offset, count);
      return count;
    }
  }
}
