package org.landloom.label;

import java.io.Serializable;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.landloom.grid.Crs;
import org.landloom.label.geometry.Footprint;
import org.landloom.run.BadInputException;
import org.landloom.run.SparkRows;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Where the rows of a DataFrame keep their footprints.
 *
 * @param corners the positions of ulx, uly, lrx and lry, or none if there is a geometry instead
 * @param epsg the position of that column, or -1
 */
record FootprintColumns(List<Integer> corners, int epsg, int geometry) implements Serializable {
  static FootprintColumns of(StructType schema) {
    ToIntFunction<String> position =
        name ->
            SparkRows.field(schema, name).map(field -> schema.fieldIndex(field.name())).orElse(-1);
    List<Integer> corners =
        Stream.of("ulx", "uly", "lrx", "lry").map(position::applyAsInt).toList();
    int epsg = position.applyAsInt("epsg");
    if (epsg >= 0 && !corners.contains(-1)) {
      return new FootprintColumns(corners, epsg, -1);
    } else if (SparkRows.isGeometry(schema, "geometry")) {
      return new FootprintColumns(List.of(), epsg, position.applyAsInt("geometry"));
    }
    throw new BadInputException(
        "Footprints need the columns epsg, ulx, uly, lrx and lry, or a Sedona column geometry, but"
            + " have "
            + schema.simpleString());
  }

  Footprint footprint(Row row) {
    if (corners.isEmpty()) {
      Geometry shape = row.getAs(geometry);
      Crs unstated = epsg < 0 || row.isNullAt(epsg) ? Crs.WGS84 : crs(row);
      return Footprint.of(
          shape != null && shape.getSRID() > 0 ? Crs.epsg(shape.getSRID()) : unstated, shape);
    } else if (row.isNullAt(epsg) || corners.stream().anyMatch(row::isNullAt)) {
      return Footprint.NOTHING;
    }
    return Footprint.of(
        crs(row), new Envelope(corner(row, 0), corner(row, 2), corner(row, 1), corner(row, 3)));
  }

  private Crs crs(Row row) {
    return row.get(epsg) instanceof Number code
        ? Crs.epsg(code.intValue())
        : Crs.parse(row.get(epsg).toString());
  }

  /** Text is taken too, because that is what Spark's CSV reader gives by default. */
  private double corner(Row row, int corner) {
    Object value = row.get(corners.get(corner));
    try {
      return value instanceof Number number
          ? number.doubleValue()
          : Double.parseDouble(value.toString());
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "A footprint has the corner '" + value + "', which is not a number.", e);
    }
  }
}
