package org.landloom.run;

import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * Commands that a message advises, written so that they work when pasted into a shell. A command
 * ends its message, without a full stop. Files are named as messages show them.
 */
public final class Advice {
  private static final Pattern PACKED = Pattern.compile("(?is)(.*\\.(zip|tar))!/(.+)");

  private Advice() {}

  /** Joins words, and quotes each that a shell would read as more than text. */
  public static String command(String... words) {
    return Stream.of(words)
        .map(
            word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  /** Returns the call of gdal_translate or gdalwarp, with options, that makes a file a GeoTIFF. */
  public static String toGeoTiff(String file, String... call) {
    return toGeoTiff(List.of(call), gdalName(file), freeName(file, "", "tif", "tiff"));
  }

  /**
   * The same for one layer of a NetCDF file, whose name the result gets too. GDAL names the layers
   * of an HDF file in many ways, so of that it converts all.
   */
  public static String layerToGeoTiff(String file, String layer, String... call) {
    return file.matches("(?is).*\\.hdf")
        ? toGeoTiff(file, "gdal_translate", "-sds")
        : toGeoTiff(
            List.of(call),
            "NETCDF:\"%s\":%s%s".formatted(gdalName(file), layer.contains("/") ? "/" : "", layer),
            freeName(file, "_" + FilenameUtils.getName(layer), "tif", "tiff"));
  }

  private static String toGeoTiff(List<String> call, String source, String target) {
    return command(call.toArray(String[]::new))
        + " -co COMPRESS=DEFLATE -co TILED=YES -co BIGTIFF=IF_SAFER "
        + command(source, target);
  }

  /** Returns GDAL's name for a file, which may lie in a zip or tar, on S3 or on HDFS. */
  public static String gdalName(String file) {
    Matcher packed = PACKED.matcher(file);
    if (!packed.matches()) {
      return file.replaceFirst("^s3[an]?://", "/vsis3/").replaceFirst("^hdfs:", "/vsihdfs/hdfs:");
    }
    String outer = gdalName(packed.group(1));
    return "/vsi%s/%s/%s"
        .formatted(
            packed.group(2).toLowerCase(Locale.ROOT),
            outer.startsWith("/vsi") ? "{" + outer + "}" : outer,
            packed.group(3));
  }

  /**
   * Returns a path that no file has, for what is made of {@code file}. Names and folders tell the
   * band, the date and the scaling, so it lies beside the file and keeps its name if it can, with
   * the first free one of some {@code endings}. Where nothing can be written there, it lies in the
   * working folder.
   */
  public static String freeName(String file, String suffix, String... endings) {
    File folder = new File(file.replaceFirst("(?is)(\\.(zip|tar))!/.*", "$1")).getParentFile();
    String own = StringUtils.substringAfterLast("/" + file, "/");
    String stem =
        (folder != null && folder.canWrite() ? folder.getPath() : ".")
            + "/"
            + FilenameUtils.removeExtension(own)
            + suffix;
    return Stream.iterate("", mark -> mark + ".new")
        .flatMap(mark -> Stream.of(endings).map(ending -> stem + mark + "." + ending))
        .filter(name -> !name.endsWith("/" + own) && !new File(name).exists())
        .findFirst()
        .orElseThrow();
  }
}
