package org.landloom.dataset.report;

import java.io.Serializable;
import java.util.Locale;
import java.util.function.IntConsumer;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Where longitudes and latitudes fall in a map picture, with true shapes at its middle latitude.
 *
 * @param wrapped whether western longitudes count from 180 on, for ground across the antimeridian
 */
record MapFrame(
    double west, double north, double xScale, double yScale, int width, int height, boolean wrapped)
    implements Serializable {
  private static final int SIDE = 720;

  /** The bounds of some outlines, both ways of counting longitudes. */
  record Extent(Envelope plain, Envelope wrapped) implements Serializable {
    static Extent empty() {
      return new Extent(new Envelope(), new Envelope());
    }

    void add(Geometry outline) {
      for (Coordinate point : outline.getCoordinates()) {
        plain.expandToInclude(point.x, point.y);
        wrapped.expandToInclude(point.x < 0 ? point.x + 360 : point.x, point.y);
      }
    }

    void add(Extent other) {
      plain.expandToInclude(other.plain);
      wrapped.expandToInclude(other.wrapped);
    }
  }

  static MapFrame around(Extent extent) {
    boolean wrapped = extent.wrapped().getWidth() < extent.plain().getWidth() - 1;
    Envelope box =
        extent.plain().isNull()
            ? new Envelope(0, 1, 0, 1)
            : (wrapped ? extent.wrapped() : extent.plain()).copy();
    double squeeze = Math.cos(Math.toRadians(box.centre().y));
    double side = Math.max(box.getWidth() * squeeze, box.getHeight());
    box.expandBy(side / 50 / squeeze, side / 50);
    double scale = SIDE / (side * 1.04);
    return new MapFrame(
        box.getMinX(),
        box.getMaxY(),
        scale * squeeze,
        scale,
        (int) Math.ceil(box.getWidth() * scale * squeeze),
        (int) Math.ceil(box.getHeight() * scale),
        wrapped);
  }

  /** Hands over the index of each pixel under a convex outline, and of at least one. */
  void cover(Geometry outline, IntConsumer pixel) {
    for (int part = 0; part < outline.getNumGeometries(); part++) {
      Coordinate[] ring = outline.getGeometryN(part).getCoordinates();
      Envelope box = new Envelope();
      for (int i = 0; i < ring.length; i++) {
        double longitude = wrapped && ring[i].x < 0 ? ring[i].x + 360 : ring[i].x;
        ring[i] = new Coordinate((longitude - west) * xScale, (north - ring[i].y) * yScale);
        box.expandToInclude(ring[i]);
      }
      pixel.accept(((int) box.centre().y) * width + (int) box.centre().x);
      for (int row = (int) box.getMinY(); row < box.getMaxY(); row++) {
        for (int column = (int) box.getMinX(); column < box.getMaxX(); column++) {
          if (PointLocation.isInRing(new Coordinate(column + 0.5, row + 0.5), ring)) {
            pixel.accept(row * width + column);
          }
        }
      }
    }
  }

  /** Says which ground the picture shows. */
  String caption() {
    double east = west + width / xScale;
    return String.format(
        Locale.ROOT,
        "Longitude %.2f° to %.2f°, latitude %.2f° to %.2f°; about %,.0f km wide.",
        west,
        east > 180 ? east - 360 : east,
        north - height / yScale,
        north,
        width / yScale * 111.2);
  }
}
