package org.landloom.grid;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads PROJJSON as the WKT 2 of which it is another spelling. */
final class ProjJsonReader {
  private ProjJsonReader() {}

  /** Returns the horizontal part. Throws {@link IllegalArgumentException} if it is malformed. */
  static Wkt read(String text) {
    try {
      return crs(new ObjectMapper().readTree(text));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("its PROJJSON is malformed");
    }
  }

  private static Wkt crs(JsonNode json) {
    if (json.has("components")) {
      return crs(json.path("components").path(0));
    } else if (json.has("source_crs")) {
      return Wkt.of(
          "BOUNDCRS",
          Wkt.of("SOURCECRS", crs(json.path("source_crs"))),
          Wkt.of("TARGETCRS", crs(json.path("target_crs"))),
          operation("ABRIDGEDTRANSFORMATION", json.path("transformation")));
    }
    List<Wkt> axes = new ArrayList<>();
    axes.add(Wkt.of("CS", json.at("/coordinate_system/subtype").asText()));
    for (JsonNode axis : json.at("/coordinate_system/axis")) {
      axes.add(
          named(
              "AXIS", axis, axis.path("direction").asText().toUpperCase(Locale.ROOT), unit(axis)));
    }
    if (json.has("base_crs")) {
      return named(
          json.path("type").asText().startsWith("Derived") ? "DERIVEDCRS" : "PROJCRS",
          json,
          crs(json.path("base_crs")),
          operation("CONVERSION", json.path("conversion")),
          axes);
    }
    JsonNode datum = json.path(json.has("datum") ? "datum" : "datum_ensemble");
    JsonNode meridian = datum.path("prime_meridian");
    JsonNode longitude = meridian.path("longitude");
    return named(
        "GEOGCRS",
        json,
        datum.has("ellipsoid")
            ? named("DATUM", datum, ellipsoid(datum.path("ellipsoid")))
            : List.of(),
        longitude.isMissingNode()
            ? List.of()
            : named(
                "PRIMEM", meridian, measure(longitude, Wkt2.DEGREE), Wkt.of("UNIT", "radian", 1)),
        axes);
  }

  private static Wkt ellipsoid(JsonNode json) {
    double major = measure(json.path(json.has("radius") ? "radius" : "semi_major_axis"), 1);
    double minor = json.has("semi_minor_axis") ? measure(json.path("semi_minor_axis"), 1) : major;
    return named(
        "ELLIPSOID",
        json,
        major,
        minor == major ? json.path("inverse_flattening").asDouble() : major / (major - minor));
  }

  private static Wkt operation(String keyword, JsonNode json) {
    List<Wkt> parameters = new ArrayList<>();
    for (JsonNode each : json.path("parameters")) {
      JsonNode value = each.path("value");
      if (keyword.equals("CONVERSION")) {
        parameters.add(named("PARAMETER", each, number(value), unit(each)));
      } else if (value.isNumber()) {
        // WKT 2 fixes these units: metres, arc-seconds, and the scale as a factor.
        String name = each.path("name").asText();
        double amount = measure(each, 1);
        parameters.add(
            Wkt.of(
                "PARAMETER",
                name,
                name.endsWith("rotation")
                    ? Math.toDegrees(amount) * 3600
                    : name.startsWith("Scale") ? 1 + amount : amount));
      }
    }
    return Wkt.of(keyword, "", named("METHOD", json.path("method")), parameters);
  }

  private static Wkt named(String keyword, JsonNode json, Object... values) {
    List<Wkt> ids = new ArrayList<>();
    for (JsonNode id : json.has("id") ? List.of(json.path("id")) : json.path("ids")) {
      ids.add(Wkt.of("ID", id.path("authority").asText(), id.path("code").asText()));
    }
    return Wkt.of(keyword, json.path("name").asText("unknown")).with(values).with(ids);
  }

  /** Returns a number, or a value with a unit, in metres or radians. */
  private static double measure(JsonNode json, double usualUnit) {
    return json.isObject()
        ? number(json.path("value"))
            * unit(json).stream().mapToDouble(unit -> unit.number(1)).findFirst().orElse(usualUnit)
        : number(json) * usualUnit;
  }

  private static List<Wkt> unit(JsonNode owner) {
    JsonNode unit = owner.path("unit");
    if (unit.isMissingNode()) {
      return List.of();
    }
    double factor =
        switch (unit.asText()) {
          case "degree" -> Wkt2.DEGREE;
          case "metre", "unity" -> 1;
          default -> number(unit.path("conversion_factor"));
        };
    return List.of(Wkt.of("UNIT", "", factor));
  }

  private static double number(JsonNode json) {
    if (!json.isNumber()) {
      throw new IllegalArgumentException("its PROJJSON lacks a number");
    }
    return json.asDouble();
  }
}
