package org.landloom.format.tiff;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.landloom.grid.Crs;
import org.landloom.grid.EpsgParts;
import org.landloom.grid.Wkt;

/** A CRS as GeoTIFF's numbered keys. {@link KeyedCrs} says what they mean. */
public final class GeoKeys {
  /** How ESRI and GDAL put into a citation what the keys cannot say. */
  static final String WKT_FOLLOWS = "ESRI PE String = ";

  /** Each value is an Integer, a double[] or a String. */
  private final Map<Integer, Object> keys = new TreeMap<>();

  private GeoKeys() {}

  /** Reads the keys from a file's three tags. Those that point outside them are left out. */
  static GeoKeys read(int[] directory, double[] doubles, byte[] texts) {
    GeoKeys read = new GeoKeys();
    for (int at = 4; at + 3 < directory.length; at += 4) {
      int key = directory[at];
      int from = directory[at + 3];
      int to = from + directory[at + 2];
      boolean some = from >= 0 && to > from;
      boolean cited = key == GeoKey.GEOG_CITATION || key == GeoKey.PCS_CITATION;
      if (directory[at + 1] == 0) {
        read.keys.put(key, from);
      } else if (directory[at + 1] == Tag.GEO_DOUBLE_PARAMS && some && to <= doubles.length) {
        read.keys.put(key, Arrays.copyOfRange(doubles, from, Math.min(to, from + 7)));
      } else if (directory[at + 1] == Tag.GEO_ASCII_PARAMS
          && some
          && cited
          && from < texts.length) {
        String text = new String(texts, from, Math.min(to, texts.length) - from, US_ASCII);
        read.keys.put(key, StringUtils.stripEnd(text, "|\0"));
      }
    }
    return read;
  }

  /** Returns the keys of a code or of a common projection, and for any other CRS its WKT. */
  static GeoKeys of(Crs crs) {
    GeoKeys made = new GeoKeys();
    boolean geographic = crs.isGeographic();
    if (crs.epsg().isPresent()) {
      made.keys.put(
          GeoKey.MODEL_TYPE, geographic ? GeoKey.MODEL_GEOGRAPHIC : GeoKey.MODEL_PROJECTED);
      made.keys.put(
          geographic ? GeoKey.GEOGRAPHIC_TYPE : GeoKey.PROJECTED_CS_TYPE,
          EpsgParts.horizontal(crs.epsg().getAsInt()));
    } else {
      made =
          spelledOut(crs)
              .filter(keys -> keys.crs().equals(Optional.of(crs)))
              .orElseGet(() -> cited(crs));
    }
    made.keys.put(GeoKey.RASTER_TYPE, GeoKey.PIXEL_IS_AREA);
    return made;
  }

  private static GeoKeys cited(Crs crs) {
    GeoKeys made = new GeoKeys();
    made.keys.put(GeoKey.MODEL_TYPE, GeoKey.USER_DEFINED);
    made.keys.put(GeoKey.PCS_CITATION, WKT_FOLLOWS + crs.definition().replaceAll("[^ -{]", " "));
    return made;
  }

  private static Optional<GeoKeys> spelledOut(Crs crs) {
    Wkt wkt = Wkt.parse(crs.definition()).get(0);
    return wkt.find("PROJECTION")
        .flatMap(projection -> KeyedProjection.named(projection.name()))
        .map(
            method -> {
              Wkt base = wkt.get("GEOGCS");
              return spelledOut(
                  method,
                  name ->
                      wkt.all("PARAMETER").stream()
                          .filter(each -> each.name().equals(name))
                          .mapToDouble(each -> each.number(1))
                          .sum(),
                  base.name().matches("EPSG \\d{4}")
                      ? Integer.parseInt(base.name().substring("EPSG ".length()))
                      : 0,
                  base.get("DATUM").get("SPHEROID").number(1));
            });
  }

  /** Returns a projection in metres on a geographic system, or on a sphere if that is 0. */
  private static GeoKeys spelledOut(
      KeyedProjection method, ToDoubleFunction<String> parameters, int geographic, double radius) {
    GeoKeys made = new GeoKeys();
    made.keys.put(GeoKey.MODEL_TYPE, GeoKey.MODEL_PROJECTED);
    made.keys.put(GeoKey.PROJECTED_CS_TYPE, GeoKey.USER_DEFINED);
    made.keys.put(GeoKey.PROJECTION, GeoKey.USER_DEFINED);
    made.keys.put(GeoKey.COORD_TRANS, method.code());
    made.keys.put(GeoKey.LINEAR_UNITS, GeoKey.METRE);
    made.keys.put(GeoKey.ANGULAR_UNITS, GeoKey.DEGREE);
    for (KeyedProjection.Parameter each : method.parameters()) {
      made.keys.put(each.keys().get(0), new double[] {parameters.applyAsDouble(each.name())});
    }
    made.keys.put(GeoKey.GEOGRAPHIC_TYPE, geographic > 0 ? geographic : GeoKey.USER_DEFINED);
    if (geographic == 0) {
      made.keys.put(GeoKey.GEODETIC_DATUM, GeoKey.USER_DEFINED);
      made.keys.put(GeoKey.ELLIPSOID, GeoKey.USER_DEFINED);
      made.keys.put(GeoKey.SEMI_MAJOR_AXIS, new double[] {radius});
      made.keys.put(GeoKey.SEMI_MINOR_AXIS, new double[] {radius});
    }
    return made;
  }

  /** Returns MODIS's projection, on a sphere of this radius. */
  public static Crs sinusoidal(double radius) {
    return projected("Sinusoidal", parameter -> 0, radius);
  }

  /**
   * Returns one of the known projections in metres, defined as {@link #crs} defines it.
   *
   * @param name the projection's name in WKT
   * @param parameters gives the value of a parameter by its name in WKT
   * @param radius of the sphere that it lies on, or 0 for WGS 84
   */
  public static Crs projected(String name, ToDoubleFunction<String> parameters, double radius) {
    return spelledOut(
            KeyedProjection.named(name).orElseThrow(), parameters, radius > 0 ? 0 : 4326, radius)
        .crs()
        .orElseThrow();
  }

  boolean has(int key) {
    return values(key).length > 0;
  }

  double[] values(int key) {
    Object value = keys.get(key);
    return value instanceof double[] numbers
        ? numbers
        : value instanceof Integer number ? new double[] {number} : new double[0];
  }

  double value(int key, double otherwise) {
    return has(key) ? values(key)[0] : otherwise;
  }

  /** Returns 0 for a key that is absent or user-defined. */
  int code(int key) {
    int code = (int) value(key, 0);
    return code < GeoKey.USER_DEFINED ? code : 0;
  }

  String text(int key) {
    return keys.get(key) instanceof String text ? text : "";
  }

  /** Tells whether a tie point means a pixel's centre, and not its corner. */
  boolean isPixelAPoint() {
    return code(GeoKey.RASTER_TYPE) == GeoKey.PIXEL_IS_POINT;
  }

  /** Returns the CRS, if the keys give one. */
  Optional<Crs> crs() {
    return new KeyedCrs(this).read();
  }

  void writeTo(TiffDirectory tags) {
    IntStream.Builder directory = IntStream.builder().add(1).add(1).add(0).add(keys.size());
    double[] doubles = {};
    StringBuilder texts = new StringBuilder();
    for (int key : keys.keySet()) {
      if (keys.get(key) instanceof double[] numbers) {
        directory.add(key).add(Tag.GEO_DOUBLE_PARAMS).add(numbers.length).add(doubles.length);
        doubles = DoubleStream.concat(DoubleStream.of(doubles), DoubleStream.of(numbers)).toArray();
      } else if (keys.get(key) instanceof String text) {
        directory.add(key).add(Tag.GEO_ASCII_PARAMS).add(text.length() + 1).add(texts.length());
        texts.append(text).append('|');
      } else {
        directory.add(key).add(0).add(1).add((int) value(key, 0));
      }
    }
    tags.shorts(Tag.GEO_KEY_DIRECTORY, directory.build().toArray());
    if (doubles.length > 0) {
      tags.doubles(Tag.GEO_DOUBLE_PARAMS, doubles);
    }
    if (!texts.isEmpty()) {
      tags.text(Tag.GEO_ASCII_PARAMS, texts.toString());
    }
  }
}
