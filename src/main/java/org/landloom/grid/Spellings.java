package org.landloom.grid;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.geotools.referencing.epsg.esri.EsriExtension;

/** Brings the ways to write a CRS to two: an EPSG code, and WKT 1 without heights. */
final class Spellings {
  /** The first of the two parts that a compound system has as a sum, a URN or a URL. */
  private static final Pattern HORIZONTAL =
      Pattern.compile("(?i)(?:urn:ogc:def:crs,|.*crs-compound\\?1=)?([^+,&]+)(?:\\+|,crs:|&2=).*");

  private static final Pattern CODE =
      Pattern.compile("(?i)(?:.*(EPSG|ESRI).*[:/#]\\s*)?(\\d{4,6})(?:[.,]0+)?");
  static final String REFUSED = "REFUSED";
  private static final int MAX_CODE_LENGTH = 300;
  static final int FIRST_ESRI_CODE = 32_768;

  private Spellings() {}

  /** Returns the plain form, or throws {@link IllegalArgumentException} with the reason. */
  static Crs plain(String text) {
    if (text.length() < MAX_CODE_LENGTH && !text.contains("\"")) {
      Matcher compound = HORIZONTAL.matcher(text);
      Optional<Crs> coded = ofCode(compound.matches() ? compound.group(1).strip() : text);
      if (coded.isPresent()) {
        return coded.get();
      }
    }
    List<Wkt> parts = text.startsWith("{") ? List.of(ProjJsonReader.read(text)) : Wkt.parse(text);
    Wkt first = parts.get(0);
    if (parts.size() == 1 && first.is("PROJCS|GEOGCS")) {
      return new Crs(text);
    } else if (first.is(REFUSED)) {
      throw new IllegalArgumentException(first.text(1));
    }
    while (first.is("COMPD_CS|COMPOUNDCRS")) {
      first = first.get(".*CR?S");
    }
    if (first.all("ID").stream().anyMatch(id -> id.text(1).matches("CRS84h?"))) {
      return Crs.WGS84;
    } else if (hasKnownCode(first)) {
      return Crs.epsg(first.epsg().getAsInt());
    }
    Wkt flat = Wkt2.horizontal(first);
    return hasKnownCode(flat) ? Crs.epsg(flat.epsg().getAsInt()) : new Crs(flat.toString());
  }

  /** A definition whose code is newer than the database is still good. */
  static boolean hasKnownCode(Wkt crs) {
    return crs.epsg().stream()
        .anyMatch(code -> Projection.isBuiltIn(code) || Definitions.knows(code));
  }

  private static Optional<Crs> ofCode(String text) {
    Matcher found = CODE.matcher(text);
    if (!found.matches()) {
      return text.matches("(?i).*CRS:?84h?") ? Optional.of(Crs.WGS84) : Optional.empty();
    }
    int code = Integer.parseInt(found.group(2));
    if (Projection.isBuiltIn(code) || !"ESRI".equalsIgnoreCase(found.group(1))) {
      return Optional.of(Crs.epsg(code));
    }
    return Optional.of(
        code == 3857 || code == 102_100 || code == 102_113 ? Crs.epsg(3857) : ofEsri(code));
  }

  private static Crs ofEsri(int code) {
    Properties all = new Properties();
    try (InputStream in = EsriExtension.class.getResourceAsStream("esri.properties")) {
      all.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String wkt = all.getProperty(Integer.toString(code));
    // ESRI has since redefined some of GeoTools' list, mostly outside these ranges.
    boolean current =
        (code / 1000 == 53 || code / 1000 == 54 || code / 1000 == 102)
            && !Set.of(102_172, 102_584, 102_766).contains(code);
    if (wkt == null || !current) {
      throw new IllegalArgumentException("this ESRI code is not known; give its WKT instead");
    }
    return new Crs(wkt);
  }
}
