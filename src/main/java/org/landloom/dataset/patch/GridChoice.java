package org.landloom.dataset.patch;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.landloom.dataset.archive.Placement;
import org.landloom.dataset.archive.Recipe;
import org.landloom.grid.Crs;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.input.OptionsException;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * Lays the patch grid over a scene. It is the scene's own where that is in metres and true to
 * scale, and else the grid {@code utm}.
 */
final class GridChoice {
  /** Equal-area grids of continents stay within this, and keep their own patches. */
  private static final double MAX_STRETCH = 0.05;

  private static final double MAX_AREA_ERROR = 0.02;
  private static final double SOUTHERN_NORTHING = 10_000_000;
  private static final double SLACK = 1e-6;

  /** Beyond this many metres, a zone's scale is off by over 1%. */
  private static final double MAX_ZONE_WIDTH = 1_800_000;

  private GridChoice() {}

  /** Returns the grid, or throws {@link BadInputException} if the scene cannot have one. */
  static PatchGrid of(Scene scene, Recipe recipe) {
    Placement said = recipe.placementOrOwn();
    if (said.resolution() == 0) {
      List<SensorBand> types = scene.bands().stream().map(Band::type).toList();
      PatchGrid.checkLength("patches.size", recipe.size(), types, scene.shown());
      PatchGrid.checkLength("patches.stride", recipe.stride(), types, scene.shown());
    }
    Frame shared = shared(scene);
    Crs own = shared.crs();
    boolean metric = own.epsg().isPresent() && !own.isGeographic() && own.metresPerUnit() == 1;
    boolean possible = metric && (said.crs() == 0 || own.equals(Crs.epsg(said.crs())));
    if (said.grid().equals(Placement.PRODUCT) && !possible) {
      throw new OptionsException(
          "%s is in %s, so it cannot keep its own grid: that takes metres, an EPSG code and no other --crs. Leave out --grid product."
              .formatted(scene.shown(), own));
    }
    boolean kept =
        said.grid().equals(Placement.PRODUCT)
            || (said.grid().isEmpty() && possible && (said.crs() != 0 || isTrueToScale(shared)));
    PatchGrid grid =
        kept
            ? PatchGrid.over(own, shared.grid().bounds(), recipe.size(), recipe.stride())
            : atMultiples(
                scene, shared, said.crs() == 0 ? shared.utmZone() : Crs.epsg(said.crs()), recipe);
    if (grid.places() == 0) {
      throw new BadInputException(
          scene.shown()
              + " is smaller than one patch of "
              + recipe.size()
              + " m"
              + (kept ? "" : " on the grid of " + grid.crs())
              + ". Lower patches.size with --size.");
    }
    return grid;
  }

  private static boolean isTrueToScale(Frame frame) {
    if (frame.crs().isUtm()) {
      return true;
    }
    Frame.PixelSize ground = frame.pixelOnGround();
    double across = ground.width() / frame.grid().cellWidth();
    double down = ground.height() / frame.grid().cellHeight();
    return Math.max(Math.abs(across - 1), Math.abs(down - 1)) <= MAX_STRETCH
        && Math.abs(across * down - 1) <= MAX_AREA_ERROR;
  }

  /**
   * Returns the ground of all bands, in the pixels of the coarsest: clipping snaps each to its own.
   */
  private static Frame shared(Scene scene) {
    Band coarsest =
        Collections.max(
            scene.bands(), Comparator.comparingDouble(band -> band.frame().grid().cellWidth()));
    Grid grid = coarsest.frame().grid();
    Envelope box = grid.bounds();
    for (Band band : scene.bands()) {
      Envelope own = band.frame().grid().bounds();
      box = box.intersection(own);
      if (!band.frame().crs().equals(coarsest.frame().crs())
          || 2 * box.getArea() < Math.max(own.getArea(), grid.bounds().getArea())) {
        throw new BadInputException(
            "%s covers other ground than %s. Give bands of one scene, exported with one CRS and extent."
                .formatted(
                    Storage.display(band.source().file().path()),
                    coarsest.source().file().fileName()));
      }
    }
    if (scene.bands().stream().allMatch(band -> band.frame().grid().coversTheSameAs(grid))) {
      return scene.bands().get(0).frame();
    }
    return coarsest
        .frame()
        .part(
            Window.between(
                (int) Math.ceil(grid.column(box.getMinX()) - SLACK),
                    (int) Math.ceil(grid.row(box.getMaxY()) - SLACK),
                (int) Math.floor(grid.column(box.getMaxX()) + SLACK),
                    (int) Math.floor(grid.row(box.getMinY()) + SLACK)));
  }

  private static PatchGrid atMultiples(Scene scene, Frame frame, Crs crs, Recipe recipe) {
    Envelope box = frame.boundsIn(crs);
    if (box.isNull() || (crs.isUtm() && box.getWidth() > MAX_ZONE_WIDTH)) {
      throw new BadInputException(
          "%s does not fit into %s. Choose another with --crs, or split it."
              .formatted(scene.shown(), crs));
    }
    double equator = crs.isUtm() && crs.epsg().orElseThrow() > 32_700 ? SOUTHERN_NORTHING : 0;
    int stride = recipe.stride();
    double left = stride * Math.ceil(box.getMinX() / stride - SLACK);
    double top = equator + stride * Math.floor((box.getMaxY() - equator) / stride + SLACK);
    return PatchGrid.over(
        crs,
        new Envelope(left, Math.max(left, box.getMaxX()), Math.min(top, box.getMinY()), top),
        recipe.size(),
        stride);
  }
}
