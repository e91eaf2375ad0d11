package org.landloom.grid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.IdentifiedObject;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.crs.SingleCRS;
import org.geotools.api.referencing.cs.CoordinateSystem;
import org.geotools.api.referencing.cs.CoordinateSystemAxis;
import org.geotools.api.referencing.datum.Ellipsoid;
import org.geotools.api.referencing.datum.GeodeticDatum;
import org.geotools.api.referencing.datum.PrimeMeridian;
import org.geotools.api.referencing.operation.Conversion;
import org.geotools.referencing.CRS;
import org.geotools.referencing.datum.BursaWolfParameters;

/** Writes a CRS as PROJJSON, the form in which GeoParquet declares it. */
public final class ProjJson {
  private static final String SCHEMA = "https://proj.org/schemas/v0.5/projjson.schema.json";
  private static final int WGS84 = 4326;
  private static final double RADIANS_PER_ARC_SECOND = Math.PI / 648_000;

  /** How GeoTools names the direction of an axis at a pole. */
  private static final Pattern ALONG_MERIDIAN =
      Pattern.compile("(north|south) along ([\\d.]+) deg( west)?.*");

  private ProjJson() {}

  /**
   * Returns the horizontal part of a CRS in full, with its EPSG code if it has one. Returns nothing
   * for a projection that is not known here, since a wrong definition is worse than none.
   */
  public static Optional<JsonNode> of(Crs crs) {
    try {
      Crs plain = Crs.parse(crs.definition());
      Wkt wkt = plain.epsg().isPresent() ? null : Wkt.parse(plain.definition()).get(0);
      ObjectNode json =
          wkt == null
              ? ofCode(plain.epsg().getAsInt())
              : Spellings.hasKnownCode(wkt) ? ofCode(wkt.epsg().getAsInt()) : ofWkt(wkt);
      return Optional.of(object().put("$schema", SCHEMA).setAll(json));
    } catch (FactoryException | IllegalArgumentException notKnownHere) {
      return Optional.empty();
    }
  }

  /** The axes are in EPSG's order, as befits the code. GeoParquet has x first whatever they say. */
  private static ObjectNode ofCode(int code) throws FactoryException {
    SingleCRS crs = CRS.getHorizontalCRS(decode(code));
    return describe(crs, Definitions.base(crs).getDatum(), true);
  }

  private static CoordinateReferenceSystem decode(int code) throws FactoryException {
    return CRS.decode("urn:ogc:def:crs:EPSG::" + code);
  }

  /** Gives the datum the shift that {@link Projection} gives it: the file's own, or else EPSG's. */
  private static ObjectNode ofWkt(Wkt wkt) throws FactoryException {
    SingleCRS crs = Definitions.ofWkt(wkt);
    GeodeticDatum datum = Definitions.base(crs).getDatum();
    if (Datums.needsNoShift(datum)) {
      return describe(crs, datum, false);
    } else if (Datums.ownShift(datum).isPresent()) {
      ObjectNode bound = object().put("type", "BoundCRS");
      bound.set("source_crs", describe(crs, datum, false));
      bound.set("target_crs", ofCode(WGS84));
      return bound.set("transformation", shift(Datums.ownShift(datum).get()));
    }
    Optional<Integer> known = Datums.codeOf(Definitions.base(crs));
    return describe(
        crs, known.isPresent() ? Definitions.base(decode(known.get())).getDatum() : datum, false);
  }

  private static ObjectNode describe(SingleCRS crs, GeodeticDatum datum, boolean identified)
      throws FactoryException {
    ObjectNode json = object();
    if (crs instanceof ProjectedCRS projected) {
      json.put("type", "ProjectedCRS").put("name", name(crs));
      json.set("base_crs", describe(projected.getBaseCRS(), datum, identified));
      json.set("conversion", conversion(projected.getConversionFromBase()));
    } else {
      json.put("type", "GeographicCRS").put("name", name(crs));
      json.set("datum", datum(datum));
    }
    json.set("coordinate_system", axes(crs.getCoordinateSystem(), crs instanceof ProjectedCRS));
    return identified ? withId(json, Definitions.codeOf(crs).orElse(0)) : json;
  }

  private static ObjectNode datum(GeodeticDatum datum) {
    ObjectNode json = object().put("type", "GeodeticReferenceFrame").put("name", name(datum));
    Ellipsoid shape = datum.getEllipsoid();
    ObjectNode ellipsoid = json.putObject("ellipsoid").put("name", name(shape));
    double radius = shape.getSemiMajorAxis() * EpsgParts.inSi(shape.getAxisUnit());
    if (shape.isSphere()) {
      ellipsoid.put("radius", radius);
    } else {
      ellipsoid
          .put("semi_major_axis", radius)
          .put("inverse_flattening", shape.getInverseFlattening());
    }
    PrimeMeridian meridian = datum.getPrimeMeridian();
    if (meridian.getGreenwichLongitude() != 0) {
      double degrees = Datums.degrees(meridian);
      json.putObject("prime_meridian").put("name", name(meridian)).put("longitude", degrees);
    }
    return json;
  }

  private static ObjectNode conversion(Conversion conversion) throws FactoryException {
    ProjectionMethod method =
        ProjectionMethod.of(conversion)
            .orElseThrow(
                () -> new FactoryException(name(conversion.getMethod()) + " is not known"));
    ObjectNode json = object().put("name", name(conversion));
    withId(json.putObject("method").put("name", method.name()), method.code());
    ArrayNode parameters = json.putArray("parameters");
    Map<String, Double> values = ProjectionMethod.values(conversion);
    for (ProjectionMethod.Parameter each : method.parameters()) {
      parameter(parameters, each.code, each.title, each.valueIn(values)).put("unit", each.unit());
    }
    return json;
  }

  private static ObjectNode shift(BursaWolfParameters shift) {
    ObjectNode json = object().put("name", "Transformation to WGS 84");
    withId(
        json.putObject("method").put("name", "Position Vector transformation (geog2D domain)"),
        9606);
    ArrayNode parameters = json.putArray("parameters");
    ObjectNode arcSecond = unit("AngularUnit", "arc-second", RADIANS_PER_ARC_SECOND);
    parameter(parameters, 8605, "X-axis translation", shift.dx).put("unit", "metre");
    parameter(parameters, 8606, "Y-axis translation", shift.dy).put("unit", "metre");
    parameter(parameters, 8607, "Z-axis translation", shift.dz).put("unit", "metre");
    parameter(parameters, 8608, "X-axis rotation", shift.ex).set("unit", arcSecond);
    parameter(parameters, 8609, "Y-axis rotation", shift.ey).set("unit", arcSecond);
    parameter(parameters, 8610, "Z-axis rotation", shift.ez).set("unit", arcSecond);
    parameter(parameters, 8611, "Scale difference", shift.ppm)
        .set("unit", unit("ScaleUnit", "parts per million", 1e-6));
    return json;
  }

  private static ObjectNode parameter(ArrayNode parameters, int code, String name, double value) {
    return withId(parameters.addObject().put("name", name).put("value", value), code);
  }

  private static ObjectNode axes(CoordinateSystem system, boolean projected) {
    ObjectNode json = object().put("subtype", projected ? "Cartesian" : "ellipsoidal");
    ArrayNode axes = json.putArray("axis");
    for (int i = 0; i < system.getDimension(); i++) {
      CoordinateSystemAxis own = system.getAxis(i);
      ObjectNode axis =
          axes.addObject().put("name", name(own)).put("abbreviation", own.getAbbreviation());
      String direction = own.getDirection().name().toLowerCase(Locale.ROOT);
      Matcher along = ALONG_MERIDIAN.matcher(direction);
      if (along.matches()) {
        double longitude = Double.parseDouble(along.group(2)) * (along.group(3) == null ? 1 : -1);
        axis.put("direction", along.group(1)).putObject("meridian").put("longitude", longitude);
      } else {
        axis.put("direction", direction);
      }
      double factor = EpsgParts.inSi(own.getUnit());
      if (Math.abs(factor - (projected ? 1 : Math.toRadians(1))) < 1e-12) {
        axis.put("unit", projected ? "metre" : "degree");
      } else {
        axis.set(
            "unit",
            unit(projected ? "LinearUnit" : "AngularUnit", own.getUnit().toString(), factor));
      }
    }
    return json;
  }

  private static ObjectNode unit(String type, String name, double factor) {
    return object().put("type", type).put("name", name).put("conversion_factor", factor);
  }

  private static ObjectNode withId(ObjectNode json, int code) {
    if (code > 0) {
      json.putObject("id").put("authority", "EPSG").put("code", code);
    }
    return json;
  }

  private static String name(IdentifiedObject object) {
    return object.getName().getCode();
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
