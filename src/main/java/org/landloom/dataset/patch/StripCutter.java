package org.landloom.dataset.patch;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.BandImage;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.Patch;
import org.landloom.dataset.archive.PixelFile;
import org.landloom.dataset.archive.Recipe;
import org.landloom.dataset.archive.SceneLabels;
import org.landloom.dataset.archive.StoredFile;
import org.landloom.grid.Grid;
import org.landloom.grid.Statistics;
import org.landloom.grid.Tiles;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.geometry.Footprint;
import org.landloom.label.reference.CorineClass;
import org.landloom.label.reference.CorineLabels;
import org.landloom.label.reference.LayerKind;
import org.landloom.label.reference.NutsLabels;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.scene.Band;
import org.landloom.scene.SafeChecksums;
import org.landloom.scene.Scaling;
import org.landloom.scene.Scene;
import org.landloom.scene.SceneBand;
import org.landloom.scene.SceneClass;
import org.landloom.scene.SceneReader;
import org.landloom.storage.Storage;
import org.locationtech.jts.geom.Envelope;

/**
 * Turns one strip into patches: labels each square, drops what it can before decoding, then
 * decodes, cuts and writes the rest. Knows nothing of Spark.
 */
final class StripCutter {
  private static final int MAP_RESOLUTION = 10;

  /**
   * What all strips of a run share.
   *
   * @param layers the kind of each reference, in the order of the cover's layers
   */
  record Shared(Storage storage, Path archive, Recipe recipe, List<LayerKind> layers)
      implements Serializable {}

  private record Candidate(
      int x,
      int y,
      Envelope square,
      Coverage corine,
      Coverage nuts,
      @Nullable BandImage scl,
      @Nullable SceneLabels labels) {}

  private final Shared shared;
  private final Recipe recipe;
  private final Strip strip;
  private final Scene scene;
  private final Cover cover;
  private final Runnable onPatch;
  private final Map<DropReason, Long> dropped = new EnumMap<>(DropReason.class);
  private final WorkTime time = new WorkTime();

  /** Prepares to cut; {@code onPatch} is called for each patch that is kept or dropped. */
  StripCutter(Shared shared, Strip strip, Cover cover, Runnable onPatch) {
    this.onPatch = onPatch;
    this.shared = shared;
    this.recipe = shared.recipe();
    this.strip = strip;
    this.scene = strip.scene();
    this.cover = cover;
  }

  /** Bad files of the product give a result with an error. Any other failure is thrown. */
  StripResult run() {
    try {
      if (strip.firstRow() == 0) {
        SafeChecksums.verify(shared.storage(), scene);
      }
      List<Candidate> covered = time.spend(WorkTime.Work.LABEL, this::covered);
      List<Candidate> clear =
          time.spend(
              WorkTime.Work.DECODE,
              () -> scene.band(Band.SCL).map(scl -> clear(covered, scl)).orElse(covered));
      return cut(clear);
    } catch (BadInputException e) {
      return new StripResult(List.of(), Map.of(), List.of(), time, e.getMessage());
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      String cause = e instanceof LandloomException ? e.getMessage() : e.toString();
      throw new LandloomException("while cutting " + scene.id() + ": " + cause, e);
    }
  }

  private List<Candidate> covered() {
    List<Candidate> kept = new ArrayList<>();
    for (int y = strip.firstRow(); y < strip.endRow(); y++) {
      for (int x = 0; x < strip.grid().columns(); x++) {
        Envelope square = strip.grid().square(x, y);
        List<Coverage> coverages =
            cover.measure(Footprint.of(scene.crs(), square), shared.layers().size());
        Function<LayerKind, Optional<Coverage>> of =
            kind ->
                Optional.of(shared.layers().indexOf(kind))
                    .filter(layer -> layer >= 0)
                    .map(coverages::get);
        Optional<Coverage> corine = of.apply(LayerKind.CORINE);
        if (of.apply(LayerKind.AREA).filter(area -> area.ids().isEmpty()).isPresent()) {
          drop(DropReason.OUTSIDE_AREA);
        } else if (corine.isPresent() && corine.get().ids().isEmpty()) {
          drop(DropReason.NO_LAND_COVER);
        } else if (corine.isPresent()
            && corine.get().total() < recipe.minLandCover() / 100 - 1e-9) {
          drop(DropReason.LITTLE_LAND_COVER);
        } else {
          Coverage nuts = of.apply(LayerKind.NUTS).orElse(Coverage.NONE);
          kept.add(new Candidate(x, y, square, corine.orElse(Coverage.NONE), nuts, null, null));
        }
      }
    }
    return kept;
  }

  private List<Candidate> clear(List<Candidate> candidates, SceneBand band) {
    List<Candidate> kept = new ArrayList<>();
    try (SceneReader reader = reader(List.of(band), candidates)) {
      for (int i = 0; i < candidates.size(); i++) {
        Candidate at = candidates.get(i);
        BandImage scl = read(reader, band, i, at.square());
        SceneLabels labels = SceneLabels.of(scl);
        if (recipe.dropNoData() && labels.classes().contains(SceneClass.NO_DATA)) {
          drop(DropReason.NO_DATA);
        } else if (labels.cloudShare() > recipe.maxCloud() / 100 + 1e-12) {
          drop(DropReason.CLOUD);
        } else if (labels.snowShare() > recipe.maxSnow() / 100 + 1e-12) {
          drop(DropReason.SNOW);
        } else {
          kept.add(new Candidate(at.x(), at.y(), at.square(), at.corine(), at.nuts(), scl, labels));
        }
      }
    }
    return kept;
  }

  private StripResult cut(List<Candidate> candidates) {
    List<SceneBand> bands = scene.bands().stream().filter(band -> band.band() != Band.SCL).toList();
    List<Patch> patches = new ArrayList<>();
    try (SceneReader reader = time.spend(WorkTime.Work.DECODE, () -> reader(bands, candidates));
        PixelFile file =
            new PixelFile(shared.storage(), shared.archive(), scene, strip.firstRow())) {
      for (int i = 0; i < candidates.size(); i++) {
        int index = i;
        Candidate at = candidates.get(i);
        Map<Band, BandImage> images = new EnumMap<>(Band.class);
        for (SceneBand band : bands) {
          images.put(
              band.band(),
              time.spend(WorkTime.Work.DECODE, () -> read(reader, band, index, at.square())));
        }
        BandImage map =
            time.spend(WorkTime.Work.LABEL, () -> referenceMap(at.square())).orElse(null);
        time.spend(WorkTime.Work.WRITE, () -> write(at, images, map, file)).ifPresent(patches::add);
      }
      List<StoredFile> files = time.spend(WorkTime.Work.WRITE, file::commit).stream().toList();
      return new StripResult(patches, dropped, files, time, null);
    }
  }

  private Optional<Patch> write(
      Candidate at, Map<Band, BandImage> images, @Nullable BandImage map, PixelFile file) {
    Map<Band, Statistics> statistics = new EnumMap<>(Band.class);
    images.forEach((band, image) -> statistics.put(band, image.statistics()));
    // Only spectral bands count: 0 is also black in TCI, and can be a true value of AOT and WVP.
    if (recipe.dropNoData()
        && statistics.entrySet().stream()
            .anyMatch(band -> band.getKey().isSpectral() && band.getValue().missing() > 0)) {
      drop(DropReason.NO_DATA);
      return Optional.empty();
    }
    if (at.scl() != null) {
      images.put(Band.SCL, at.scl());
    }
    String id = Patch.id(scene, at.x(), at.y());
    file.write(id, images, map);
    onPatch.run();
    return Optional.of(
        new Patch(
            id,
            at.x(),
            at.y(),
            at.square(),
            at.labels(),
            statistics,
            CorineLabels.of(at.corine(), recipe.minShare()),
            NutsLabels.of(at.nuts())));
  }

  private Optional<BandImage> referenceMap(Envelope square) {
    int layer = shared.layers().indexOf(LayerKind.CORINE);
    if (layer < 0) {
      return Optional.empty();
    }
    Grid grid = Grid.over(square, recipe.size() / MAP_RESOLUTION);
    Tile map = cover.map(layer, grid, CorineClass.NO_DATA);
    return Optional.of(
        new BandImage(List.of(map), scene.epsg(), grid, Scaling.NONE, CorineClass.NO_DATA));
  }

  private SceneReader reader(List<SceneBand> bands, List<Candidate> candidates) {
    return new SceneReader(
        shared.storage(), bands, candidates.stream().map(Candidate::square).toList());
  }

  private BandImage read(SceneReader reader, SceneBand band, int index, Envelope square) {
    List<Tile> channels = reader.read(band, index);
    return new BandImage(
        channels,
        scene.epsg(),
        Grid.over(square, Tiles.width(channels.get(0))),
        band.scaling(),
        band.noData());
  }

  private void drop(DropReason reason) {
    dropped.merge(reason, 1L, Long::sum);
    onPatch.run();
  }
}
