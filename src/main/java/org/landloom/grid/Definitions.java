package org.landloom.grid;

import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.NoSuchAuthorityCodeException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.cs.AxisDirection;
import org.geotools.referencing.CRS;
import org.landloom.run.BadInputException;

/**
 * Reads the definition of a CRS with the easting first, and refuses the projections that GeoTools
 * would place kilometres from where PROJ does.
 */
final class Definitions {
  /** How ESRI turns Krovak's axes east and north, which GeoTools does unasked. */
  private static final String KROVAK_EAST_NORTH =
      ",PARAMETER\\[\"X_Scale\",-1[.0]*],PARAMETER\\[\"Y_Scale\",1[.0]*],"
          + "PARAMETER\\[\"XY_Plane_Rotation\",90[.0]*]";

  private static final Pattern OWN_CODE =
      Pattern.compile("(?:AUTHORITY|ID)\\[\"EPSG\",\\s*\"?(\\d+)\"?]\\s*]$");

  private Definitions() {}

  /** Returns the EPSG code that WKT gives to the whole system, and not just to a part of it. */
  static OptionalInt codeIn(String wkt) {
    Matcher code = OWN_CODE.matcher(wkt);
    return code.find() ? OptionalInt.of(Integer.parseInt(code.group(1))) : OptionalInt.empty();
  }

  static boolean knows(int code) {
    try {
      CRS.decode("EPSG:" + code, true);
      return true;
    } catch (FactoryException unknown) {
      return false;
    }
  }

  static CoordinateReferenceSystem ofCode(int code) throws FactoryException {
    CoordinateReferenceSystem crs;
    try {
      crs = CRS.decode("EPSG:" + code, true);
    } catch (NoSuchAuthorityCodeException e) {
      throw new FactoryException(
          "the code is mistyped, or newer than landloom's EPSG database, version 11.031; give the"
              + " WKT instead, or reproject with GDAL");
    }
    AxisDirection first = crs.getCoordinateSystem().getAxis(0).getDirection();
    return supported(crs, first.equals(AxisDirection.SOUTH) || first.equals(AxisDirection.WEST));
  }

  static boolean listsNorthingFirst(int code) {
    try {
      // A URN has the authority's order, even where a system property forces another on codes.
      return CRS.getAxisOrder(CRS.decode("urn:ogc:def:crs:EPSG::" + code))
          == CRS.AxisOrder.NORTH_EAST;
    } catch (FactoryException e) {
      throw new BadInputException("the CRS EPSG:" + code + " is unknown", e);
    }
  }

  static CoordinateReferenceSystem ofWkt(String wkt) throws FactoryException {
    String plain = wkt.replaceAll(KROVAK_EAST_NORTH, "");
    return supported(
        CRS.parseWKT(plain.replaceAll(",\\s*AXIS\\[[^]]*]", "")),
        plain.matches("(?s).*(X_Scale|,\\s*SOUTH]).*"));
  }

  private static CoordinateReferenceSystem supported(CoordinateReferenceSystem crs, boolean turned)
      throws FactoryException {
    if (crs instanceof ProjectedCRS projected) {
      String method = projected.getConversionFromBase().getMethod().getName().getCode();
      if (method.matches("(?i)Behrmann|.*Cylindrical.Equal.Area.*|Equal.Earth")
          || (turned && method.equalsIgnoreCase("Krovak"))) {
        throw new FactoryException(
            "this form of " + method + " is not supported; reproject the file with GDAL");
      }
    }
    return crs;
  }
}
