package org.landloom.label.geometry;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.BoxFilter;
import org.landloom.grid.Crs;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Projects valid polygons into the CRS of the footprints, and cuts them into small pieces.
 *
 * <p>Vertices are projected and joined by straight edges, as GDAL and PostGIS do, and only then is
 * anything cut, so cutting changes no area. Edges longer than 100 km are divided first, because a
 * projection bends them too far. A large polygon is trimmed to the region at hand beforehand: its
 * far ends may lie where the projection is not defined.
 */
public final class PieceCutter implements Serializable {
  static final double LONGEST_EDGE_METRES = 100_000;

  private static final long serialVersionUID = 1L;
  private static final int MAX_VERTICES = 64;
  private static final int MAX_DEPTH = 24;

  /**
   * A region in which pieces are wanted.
   *
   * @param wanted the part of the region that footprints cover
   * @param search holds {@code wanted}, in the polygons' CRS
   * @param window holds the whole region with room to spare, in the polygons' CRS
   * @param period the width of the world, if the region may lie beyond its edge; else 0
   */
  private record Target(
      Region region, Envelope wanted, Envelope search, Envelope window, double period)
      implements Serializable {}

  private final Crs crs;
  private final List<Target> targets = new ArrayList<>();
  private transient @Nullable STRtree index;

  /** Prepares to cut polygons in {@code crs} for the wanted part of each region. */
  public PieceCutter(Crs crs, Map<Region, Envelope> wanted) {
    this.crs = crs;
    wanted.forEach(
        (region, part) -> {
          for (Envelope window :
              boxes(region.crs(), region.bounds(), Region.side(region.crs()) / 10)) {
            for (Envelope search : boxes(region.crs(), part, Region.side(region.crs()) / 100)) {
              if (search.intersects(window)) {
                targets.add(new Target(region, part, search, window, period(region)));
              }
            }
          }
        });
  }

  /** In degrees and in cylindrical projections, grids go on beyond the antimeridian. */
  private static double period(Region region) {
    double reach = Math.abs(region.bounds().centre().x);
    if (region.crs().isGeographic()) {
      return reach > 175 ? 360 : 0;
    } else if (reach < 1.5e7) {
      return 0;
    }
    double[] at = Crs.WGS84.convert(new double[] {1, 0, 2, 0, 1, 60, 2, 60}, region.crs());
    return Math.abs(at[0] - at[4]) + Math.abs(at[2] - at[6]) < 1e-3 ? 360 * (at[2] - at[0]) : 0;
  }

  /**
   * Returns a widened box in the polygons' CRS: two across the antimeridian, all longitudes around
   * a pole, none if undefined.
   */
  private List<Envelope> boxes(Crs from, Envelope box, double margin) {
    Envelope widened = box.copy();
    widened.expandBy(margin);
    double[] points = from.convert(Outline.around(widened, 8), crs);
    Envelope west = new Envelope();
    Envelope east = new Envelope();
    for (int i = 0; i < points.length; i += 2) {
      if (Double.isFinite(points[i] + points[i + 1])) {
        points[i] -=
            crs.isGeographic() && Math.abs(points[i]) > 180 ? Math.copySign(360, points[i]) : 0;
        (points[i] < 0 ? west : east).expandToInclude(points[i], points[i + 1]);
      }
    }
    for (int pole :
        crs.isGeographic() && !from.isGeographic() && !west.isNull() && !east.isNull()
            ? List.of(-90, 90)
            : List.<Integer>of()) {
      double[] place =
          Math.abs(west.getMinY() - pole) < 10
              ? Crs.WGS84.convert(new double[] {0, pole}, from)
              : null;
      if (place != null && widened.contains(place[0], place[1])) {
        west.expandToInclude(east);
        west.expandToInclude(new Envelope(-180, 180, pole, pole));
        return List.of(west);
      }
    }
    if (crs.isGeographic() && !west.isNull() && west.getMaxX() < -90 && east.getMinX() > 90) {
      double south = Math.min(west.getMinY(), east.getMinY());
      double north = Math.max(west.getMaxY(), east.getMaxY());
      return List.of(
          new Envelope(-180, west.getMaxX(), south, north),
          new Envelope(east.getMinX(), 180, south, north));
    }
    west.expandToInclude(east);
    return west.isNull() ? List.of() : List.of(west);
  }

  /** Returns where polygons are needed, in their own CRS. */
  public BoxFilter filter() {
    return BoxFilter.of(targets.stream().map(Target::search).toList());
  }

  /** Hands over the wanted pieces of a polygon, each with its region. */
  public void cut(Piece.Origin origin, Polygon polygon, BiConsumer<Region, Piece> pieces) {
    double longest = LONGEST_EDGE_METRES / crs.metresPerUnit();
    Rings whole = Rings.of(polygon).densify(longest);
    Map<Crs, Rings> projected = new HashMap<>();
    for (Object found : index().query(whole.bounds())) {
      Target target = (Target) found;
      Region region = target.region();
      Envelope reach = target.window().copy();
      reach.expandBy(longest);
      Rings near =
          reach.covers(whole.bounds())
              ? projected.computeIfAbsent(region.crs(), to -> project(whole, to))
              : project(whole.trim(target.window()).clip(reach).densify(longest), region.crs());
      near = target.period() == 0 ? near : near.wrap(region.bounds().centre().x, target.period());
      if (near.bounds().intersects(target.wanted())) {
        Piece.Origin own = origin.convert(crs, region.crs());
        subdivide(
            near.clip(region.bounds()),
            target.wanted(),
            0,
            part -> pieces.accept(region, new Piece(own, part)));
      }
    }
  }

  private STRtree index() {
    if (index == null) {
      STRtree built = new STRtree();
      targets.forEach(target -> built.insert(target.search(), target));
      index = built;
    }
    return index;
  }

  private Rings project(Rings rings, Crs target) {
    return rings.map(
        ring -> {
          double[] points = crs.convert(ring, target);
          for (double value : points) {
            if (!Double.isFinite(value)) {
              throw new BadInputException(
                  "a polygon near %s cannot be converted from %s to %s. Check the layer's CRS."
                      .formatted(rings.bounds().centre(), crs, target));
            }
          }
          return points;
        });
  }

  private static void subdivide(Rings rings, Envelope wanted, int depth, Consumer<Rings> parts) {
    Envelope box = rings.bounds();
    if (!box.intersects(wanted)) {
      return;
    } else if (rings.vertices() <= MAX_VERTICES || depth == MAX_DEPTH) {
      parts.accept(rings);
      return;
    }
    boolean wide = box.getWidth() > box.getHeight();
    double x = box.centre().x;
    double y = box.centre().y;
    Envelope low =
        new Envelope(
            box.getMinX(), wide ? x : box.getMaxX(), box.getMinY(), wide ? box.getMaxY() : y);
    Envelope high =
        new Envelope(
            wide ? x : box.getMinX(), box.getMaxX(), wide ? box.getMinY() : y, box.getMaxY());
    subdivide(rings.clip(low), wanted, depth + 1, parts);
    subdivide(rings.clip(high), wanted, depth + 1, parts);
  }
}
