package org.landloom.scene.composite;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.landloom.format.polygons.PolygonChoice;
import org.landloom.format.polygons.PolygonFile;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Outline;
import org.landloom.run.BadInputException;
import org.landloom.run.Limits;
import org.landloom.run.Text;
import org.landloom.scene.Scene;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Chooses the grid of a run: the pixels of the earliest scene, over all scenes, within the area.
 */
public final class CommonGrid {
  /** A grid this many times as large as all its scenes together is a mistake in the inputs. */
  private static final int MAX_EMPTINESS = 25;

  private static final double TOLERANCE = 1e-6;

  /**
   * What the user says of the grid.
   *
   * @param resolution in the unit of the CRS; 0 for the earliest scene's
   */
  public record Choice(@Nullable Crs crs, double resolution, @Nullable PolygonChoice area)
      implements Serializable {}

  private CommonGrid() {}

  /** Returns the grid for some bands of scenes. */
  public static Frame of(Storage storage, List<Scene> scenes, List<String> bands, Choice settings) {
    Frame first = scenes.get(0).frame(bands);
    Crs crs = Objects.requireNonNullElse(settings.crs(), first.crs());
    Envelope wanted =
        settings.area() == null ? null : bounds(storage, settings.area(), crs, first.boundsIn(crs));
    Envelope all = new Envelope();
    double covered = 0;
    Map<Frame, Scene> places = new LinkedHashMap<>();
    scenes.forEach(scene -> places.putIfAbsent(scene.frame(bands), scene));
    for (Map.Entry<Frame, Scene> place : places.entrySet()) {
      // In a projection, an area never reaches beyond the map's edge, so no scene is put there.
      Envelope own =
          place.getKey().boundsIn(crs, wanted == null || crs.isGeographic() ? all : wanted);
      if (own.isNull()) {
        throw new BadInputException(
            "%s lies outside %s. Choose another with --crs."
                .formatted(place.getValue().shown(), crs));
      }
      Envelope part = wanted == null ? own : own.intersection(wanted);
      all.expandToInclude(part);
      covered += part.getArea();
      if (all.getArea() > MAX_EMPTINESS * covered && wanted == null) {
        throw new BadInputException(
            "%s and %s do not overlap, and lie far apart. Give scenes of one region, or choose one with --area."
                .formatted(scenes.get(0).shown(), place.getValue().shown()));
      }
    }
    if (all.getArea() == 0) {
      throw new BadInputException(
          requireNonNull(settings.area()).path()
              + " does not overlap any scene. Check the area and its CRS.");
    }
    checkUnit(first, crs, settings.resolution(), all);
    return new Frame(over(lattice(first, crs, settings.resolution()), all), crs);
  }

  /** Metres are easily given for degrees, and degrees for metres. */
  private static void checkUnit(Frame first, Crs crs, double resolution, Envelope box) {
    if (resolution == 0) {
      return;
    }
    double own = lattice(first, crs, 0).cellWidth();
    if (crs.isGeographic()
        ? resolution >= 1 && 2 * resolution > box.maxExtent() && resolution > 1000 * own
        : resolution < own / 1000) {
      throw new BadInputException(
          "Check --resolution: it is in the unit of %s, the %s, so %s cannot be meant. The scenes' own is about %s."
              .formatted(
                  crs,
                  crs.isGeographic() ? "degree" : "metre or foot",
                  Text.number(resolution),
                  new BigDecimal(own).round(new MathContext(3)).toPlainString()));
    }
  }

  /** In degrees, each part is taken on the side of the antimeridian that is nearer to a scene. */
  private static Envelope bounds(Storage storage, PolygonChoice area, Crs crs, Envelope scene) {
    PolygonFile file = PolygonFile.open(storage, area, PolygonFile.FieldRule.AREA);
    Envelope box = new Envelope();
    for (Geometry geometry : file.geometries(storage)) {
      Geometry whole = file.crs().isGeographic() ? Outline.shortWayRound(geometry) : geometry;
      for (int i = 0; i < whole.getNumGeometries(); i++) {
        Envelope part =
            Outline.convert(whole.getGeometryN(i), file.crs(), crs).getEnvelopeInternal();
        for (int turn : crs.isGeographic() && !part.isNull() ? List.of(-360, 0, 360) : List.of(0)) {
          Envelope turned = part.copy();
          turned.translate(turn, 0);
          if (!crs.isGeographic()
              || turned.isNull()
              || scene.isNull()
              || turned.intersects(scene)
              || Math.abs(turned.centre().x - scene.centre().x) <= 180) {
            box.expandToInclude(turned);
          }
        }
      }
    }
    return box;
  }

  /** A grid that is not a scene's own has its edges at multiples of its pixel. */
  private static Grid lattice(Frame first, Crs crs, double resolution) {
    Grid own = first.grid();
    if (crs.equals(first.crs()) && resolution == 0) {
      return own;
    }
    double side =
        resolution > 0
            ? resolution
            : Math.sqrt(own.cellWidth() * own.cellHeight())
                * first.crs().metresPerUnit()
                / crs.metresPerUnit();
    return new Grid(0, 0, side, side, 1, 1);
  }

  private static Grid over(Grid lattice, Envelope box) {
    double left = Math.floor(lattice.column(box.getMinX()) + TOLERANCE);
    double top = Math.floor(lattice.row(box.getMaxY()) + TOLERANCE);
    double columns = Math.max(1, Math.ceil(lattice.column(box.getMaxX()) - TOLERANCE) - left);
    double rows = Math.max(1, Math.ceil(lattice.row(box.getMinY()) - TOLERANCE) - top);
    if (Math.max(columns, rows) > Limits.RASTER_SIDE) {
      throw new BadInputException(
          "The result would have %s x %s pixels. Check --resolution, which is in the unit of the CRS."
              .formatted(Text.count((long) columns), Text.count((long) rows)));
    }
    return new Grid(
        lattice.ulx() + left * lattice.cellWidth(),
        lattice.uly() - top * lattice.cellHeight(),
        lattice.cellWidth(),
        lattice.cellHeight(),
        (int) columns,
        (int) rows);
  }
}
