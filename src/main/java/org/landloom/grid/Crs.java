package org.landloom.grid;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.landloom.run.BadInputException;

/**
 * A coordinate reference system, by EPSG code or by WKT. Coordinates always have the easting or
 * longitude first, as in every GIS file, whatever the definition says.
 *
 * @param definition {@code EPSG:} and a code, or WKT 1
 */
public record Crs(String definition) implements Serializable {
  private static final Pattern CODE = Pattern.compile("EPSG:\\d{1,9}");

  /** Longitude and latitude. */
  public static final Crs WGS84 = epsg(4326);

  /** A world-wide projection that keeps areas. */
  public static final Crs EQUAL_AREA = epsg(6933);

  /** Returns the system with an EPSG code. */
  public static Crs epsg(int code) {
    return new Crs("EPSG:" + code);
  }

  /**
   * Reads an EPSG or ESRI code as files and users write it (3035, EPSG:25832+7837, a URN or URL,
   * CRS84), WKT 1 or 2, or PROJJSON. Heights are left out. A text that is none of these is refused
   * only when the system is used.
   */
  public static Crs parse(String text) {
    try {
      return Spellings.plain(text.strip());
    } catch (IllegalArgumentException refusedWhenUsed) {
      return new Crs(text.strip());
    }
  }

  /** Returns a system that a file declares in vain, and that is refused for a reason when used. */
  public static Crs refused(String name, String reason) {
    return new Crs(Wkt.of(Spellings.REFUSED, name, reason).toString());
  }

  /** Returns the EPSG code, if the system is given by one. */
  public OptionalInt epsg() {
    return CODE.matcher(definition).matches()
        ? OptionalInt.of(Integer.parseInt(definition.substring("EPSG:".length())))
        : OptionalInt.empty();
  }

  /** Tells whether it is a UTM zone on WGS 84. */
  public boolean isUtm() {
    int code = epsg().orElse(0);
    return (code / 100 == 326 || code / 100 == 327) && code % 100 >= 1 && code % 100 <= 60;
  }

  /** Tells whether coordinates are angles. Throws {@link BadInputException} if it is unknown. */
  public boolean isGeographic() {
    return Projection.of(this).geographic();
  }

  /**
   * Tells whether EPSG lists the northing or latitude of a code first, as formats that follow the
   * authority's order then do. Throws {@link BadInputException} if the code is unknown.
   */
  public static boolean listsNorthingFirst(int code) {
    // Opening the EPSG database takes seconds, so the common codes are known here.
    boolean utm = (code / 100 == 326 || code / 100 == 327) && code % 100 <= 60;
    return !utm && (code == 4326 || code == 3035 || Definitions.listsNorthingFirst(code));
  }

  /** Returns about how many metres one unit of the coordinates spans. */
  public double metresPerUnit() {
    return Projection.of(this).metresPerUnit();
  }

  /** Converts x, y pairs to another system. Points that it cannot hold become NaN. */
  public double[] convert(double[] points, Crs target) {
    return equals(target)
        ? points
        : Projection.of(target).fromLonLat(Projection.of(this).toLonLat(points));
  }

  /**
   * Returns the same system by its code, if this is an ESRI .prj of UTM, CORINE's CRS or WGS 84.
   * Then coordinates that are in it already are not converted, which would turn a shared edge into
   * a sliver.
   */
  public Crs simplified() {
    if (epsg().isPresent()) {
      return this;
    }
    Matcher utm = Pattern.compile("(?i)UTM.zone.(\\d\\d?)[NS]").matcher(toString());
    int zone = utm.find() ? Math.max(1, Math.min(60, Integer.parseInt(utm.group(1)))) : 0;
    List<Integer> codes =
        isGeographic()
            ? List.of(4326)
            : zone == 0
                ? List.of(3035)
                : zone >= 28 && zone <= 38
                    ? List.of(32600 + zone, 32700 + zone, 25800 + zone)
                    : List.of(32600 + zone, 32700 + zone);
    double[] points =
        isGeographic()
            ? new double[] {10, 50, -70, -20}
            : zone == 0 ? new double[] {3e6, 2e6, 5e6, 4e6} : new double[] {4e5, 2e6, 6e5, 6e6};
    double tolerance = 1e-5 / metresPerUnit();
    return codes.stream()
        .map(Crs::epsg)
        .filter(
            known -> {
              double[] moved = convert(points, known);
              double[] round = WGS84.convert(known.convert(points, WGS84), known);
              return IntStream.range(0, points.length)
                  .allMatch(i -> Math.abs(moved[i] - round[i]) < tolerance);
            })
        .findFirst()
        .orElse(this);
  }

  /** Returns the definition as WKT 1 on one line. Only for a system with an EPSG code. */
  public String toWkt() {
    return Projection.wkt(definition);
  }

  @Override
  public String toString() {
    Matcher name = Pattern.compile("(?:\\[|\"name\":)\\s*\"([^\"]*)\"").matcher(definition);
    return name.find() ? name.group(1) : definition;
  }
}
