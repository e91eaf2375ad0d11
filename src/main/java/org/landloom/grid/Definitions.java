package org.landloom.grid;

import java.util.OptionalInt;
import javax.measure.UnitConverter;
import javax.measure.quantity.Angle;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.IdentifiedObject;
import org.geotools.api.referencing.NoSuchAuthorityCodeException;
import org.geotools.api.referencing.NoSuchIdentifierException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.crs.SingleCRS;
import org.geotools.referencing.CRS;
import org.jspecify.annotations.Nullable;
import org.landloom.run.BadInputException;
import si.uom.NonSI;

/**
 * Has GeoTools read the horizontal part of a CRS, with the easting first, as GDAL understands it.
 */
final class Definitions {
  private static final double PARIS_IN_GRADS = 2.5969213;

  private Definitions() {}

  /** Returns the EPSG code of a system, or of a part of one. */
  static OptionalInt codeOf(IdentifiedObject object) {
    return object.getIdentifiers().stream()
        .filter(id -> "EPSG".equals(id.getCodeSpace()) && id.getCode().matches("\\d{1,9}"))
        .mapToInt(id -> Integer.parseInt(id.getCode()))
        .findFirst();
  }

  static boolean knows(int code) {
    try {
      CRS.decode("EPSG:" + code, true);
      return true;
    } catch (FactoryException unknown) {
      return false;
    }
  }

  static SingleCRS ofCode(int code) throws FactoryException {
    CoordinateReferenceSystem crs;
    try {
      crs = CRS.decode("EPSG:" + code, true);
    } catch (NoSuchAuthorityCodeException e) {
      throw new FactoryException(
          "the code is mistyped, or newer than landloom's EPSG database, version 11.031; give the"
              + " WKT instead, or reproject with GDAL");
    } catch (NoSuchIdentifierException e) {
      throw Formulas.unsupported("its projection");
    }
    SingleCRS flat =
        crs instanceof GeographicCRS geographic ? geographic : CRS.getHorizontalCRS(crs);
    base(flat);
    return flat;
  }

  static GeographicCRS base(@Nullable CoordinateReferenceSystem crs) throws FactoryException {
    if (crs instanceof ProjectedCRS projected) {
      return projected.getBaseCRS();
    } else if (crs instanceof GeographicCRS geographic) {
      return geographic;
    }
    throw new FactoryException("it is neither a map projection nor longitude and latitude");
  }

  /** EPSG's sexagesimal units are only a way to print degrees. */
  static double degreesPerUnit(GeographicCRS crs) {
    UnitConverter toDegrees =
        crs.getCoordinateSystem()
            .getAxis(0)
            .getUnit()
            .asType(Angle.class)
            .getConverterTo(NonSI.DEGREE_ANGLE);
    double degrees = toDegrees.isLinear() ? toDegrees.convert(1.0) : 1;
    return Math.abs(degrees - 1) < 1e-6 ? 1 : degrees;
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

  /** Reads WKT 1 in the dialects of GDAL and ESRI. */
  static SingleCRS ofWkt(Wkt given) throws FactoryException {
    Wkt wkt = given.without(part -> part.is("AXIS|EXTENSION|LINUNIT"));
    Wkt base = wkt.find("GEOGCS").orElse(wkt);
    Wkt meridian = base.get("PRIMEM");
    double unit = base.get("UNIT").number(1) / Wkt2.DEGREE;
    if (Math.abs(unit - 1) > 1e-6 && Math.abs(meridian.number(1) - PARIS_IN_GRADS) > 1e-6) {
      // Both dialects give the meridian in degrees, where the standard has the system's unit.
      wkt = wkt.replacing(Wkt.of("PRIMEM", meridian.name(), meridian.number(1) / unit));
    }
    if (wkt.is("PROJCS")) {
      wkt = Dialects.standard(wkt, given);
    }
    try {
      return (SingleCRS) CRS.parseWKT(wkt.toString());
    } catch (FactoryException e) {
      throw wkt.is("PROJCS")
          ? Formulas.unsupported("this form of " + wkt.get("PROJECTION").name())
          : e;
    }
  }
}
