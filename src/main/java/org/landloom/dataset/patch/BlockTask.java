package org.landloom.dataset.patch;

import static java.util.Objects.requireNonNull;

import geotrellis.raster.Tile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.ArchiveSchema;
import org.landloom.dataset.archive.BandImage;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.Patch;
import org.landloom.dataset.archive.PixelFile;
import org.landloom.dataset.archive.Recipe;
import org.landloom.dataset.archive.StoredFile;
import org.landloom.grid.Frame;
import org.landloom.grid.Grid;
import org.landloom.grid.Statistics;
import org.landloom.grid.Tiles;
import org.landloom.label.geometry.Cover;
import org.landloom.label.geometry.Coverage;
import org.landloom.label.legend.LabelLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.scene.Band;
import org.landloom.scene.Scene;
import org.landloom.scene.input.SafeChecksums;
import org.landloom.scene.sensor.QualityFlags;
import org.landloom.storage.Storage;

/**
 * Turns one block into patches: labels each place, drops what it can before decoding, then cuts and
 * writes the rest of each scene. Knows nothing of Spark.
 */
final class BlockTask {
  /**
   * What all blocks of a run share.
   *
   * @param layers of the run's references, in the order of the cover's
   * @param taken by product, the places that another with the same patch ids has given
   */
  record Shared(
      Storage storage,
      Path archive,
      ArchiveSchema schema,
      Recipe recipe,
      List<LabelLayer> layers,
      Map<String, Set<PatchGrid.Place>> taken)
      implements Serializable {
    Shared without(Map<String, Set<PatchGrid.Place>> places) {
      return new Shared(storage, archive, schema, recipe, layers, places);
    }
  }

  private record Candidate(
      PatchGrid.Place place,
      List<Coverage> coverages,
      @Nullable BandImage flags,
      Patch.@Nullable Quality quality) {}

  private final Shared shared;
  private final Recipe recipe;
  private final PlaceBlock block;
  private final PatchGrid grid;
  private final PlaceLabels labels;
  private final Runnable onPatch;
  private Map<DropReason, Long> dropped = new EnumMap<>(DropReason.class);
  private WorkTime time = new WorkTime();

  /** Prepares to cut; {@code onPatch} is called for each patch that is kept or dropped. */
  BlockTask(Shared shared, PlaceBlock block, Cover cover, Runnable onPatch) {
    this.shared = shared;
    this.recipe = shared.recipe();
    this.block = block;
    this.grid = block.grid();
    this.labels = new PlaceLabels(shared.layers(), recipe, grid, cover);
    this.onPatch = onPatch;
  }

  /**
   * Returns a result for each scene. Bad files give one with an error; any other failure is thrown.
   */
  List<BlockResult> run() {
    List<Candidate> covered = time.spend(WorkTime.Work.LABEL, this::covered);
    Map<DropReason, Long> uncovered = dropped;
    List<BlockResult> results = new ArrayList<>();
    for (Scene scene : block.scenes()) {
      dropped = new TreeMap<>(uncovered);
      results.add(run(scene, within(scene, covered)));
      time = new WorkTime();
    }
    return results;
  }

  /** On a grid that is not the scene's own, places reach beyond its edges. */
  private List<Candidate> within(Scene scene, List<Candidate> candidates) {
    Set<PatchGrid.Place> taken = shared.taken().getOrDefault(scene.id(), Set.of());
    List<Frame> frames =
        scene.bands().stream()
            .map(Band::frame)
            .distinct()
            .filter(frame -> !frame.crs().equals(grid.crs()))
            .toList();
    List<Candidate> kept = new ArrayList<>();
    for (Candidate at : candidates) {
      if (taken.contains(at.place)) {
        onPatch.run();
      } else if (frames.stream()
          .allMatch(frame -> frame.covers(grid.square(at.place), grid.crs()))) {
        kept.add(at);
      } else {
        drop(DropReason.NO_DATA);
      }
    }
    return kept;
  }

  private BlockResult run(Scene scene, List<Candidate> covered) {
    try {
      if (block.window().row() == 0) {
        SafeChecksums.verify(shared.storage(), scene);
      }
      return cut(
          scene,
          time.spend(
              WorkTime.Work.DECODE,
              () -> scene.quality().map(band -> clear(covered, band)).orElse(covered)));
    } catch (BadInputException e) {
      return new BlockResult(List.of(), Map.of(), List.of(), time, e.getMessage());
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      String cause = e instanceof LandloomException ? e.getMessage() : e.toString();
      throw new LandloomException("while cutting " + scene.id() + ": " + cause, e);
    }
  }

  private List<Candidate> covered() {
    List<Candidate> kept = new ArrayList<>();
    for (PatchGrid.Place place : block.places()) {
      List<Coverage> coverages = labels.measure(place);
      labels
          .flaw(place, coverages)
          .ifPresentOrElse(this::drop, () -> kept.add(new Candidate(place, coverages, null, null)));
    }
    return kept;
  }

  private List<Candidate> clear(List<Candidate> candidates, Band band) {
    List<Candidate> kept = new ArrayList<>();
    try (PatchCutter cutter = cutter(List.of(band), candidates)) {
      for (int i = 0; i < candidates.size(); i++) {
        Candidate at = candidates.get(i);
        BandImage flags = image(cutter, band, i, at);
        QualityFlags.Counts counts =
            requireNonNull(band.type().flags()).count(flags.channels().get(0), band.noData());
        Patch.Quality quality =
            new Patch.Quality(
                counts.classes(),
                counts.share(QualityFlags.Condition.CLOUD),
                counts.share(QualityFlags.Condition.SNOW),
                counts.share(QualityFlags.Condition.SHADOW));
        if (recipe.dropNoData() && counts.share(QualityFlags.Condition.NO_DATA) > 0) {
          drop(DropReason.NO_DATA);
        } else if (quality.cloudShare() > recipe.maxCloud() / 100 + 1e-12) {
          drop(DropReason.CLOUD);
        } else if (quality.snowShare() > recipe.maxSnow() / 100 + 1e-12) {
          drop(DropReason.SNOW);
        } else if (quality.shadowShare() > recipe.screeningOrNone().maxShadow() / 100 + 1e-12) {
          drop(DropReason.SHADOW);
        } else {
          kept.add(new Candidate(at.place, at.coverages, flags, quality));
        }
      }
    }
    return kept;
  }

  private BlockResult cut(Scene scene, List<Candidate> candidates) {
    List<Band> bands = scene.bands().stream().filter(band -> band.type().flags() == null).toList();
    List<Patch> patches = new ArrayList<>();
    try (PatchCutter cutter = time.spend(WorkTime.Work.DECODE, () -> cutter(bands, candidates));
        PixelFile file =
            new PixelFile(
                shared.storage(), shared.archive(), shared.schema(), scene, block.window().row())) {
      for (int i = 0; i < candidates.size(); i++) {
        int index = i;
        Candidate at = candidates.get(i);
        Map<String, BandImage> images = new LinkedHashMap<>();
        for (Band band : bands) {
          images.put(
              band.name(), time.spend(WorkTime.Work.DECODE, () -> image(cutter, band, index, at)));
        }
        int finest =
            Stream.concat(
                    images.values().stream(), Stream.ofNullable(images.isEmpty() ? at.flags : null))
                .mapToInt(image -> image.grid().columns())
                .max()
                .orElse(1);
        Map<String, BandImage> maps =
            time.spend(WorkTime.Work.LABEL, () -> labels.maps(at.place, at.coverages, finest));
        time.spend(WorkTime.Work.WRITE, () -> write(scene, at, images, maps, file))
            .ifPresent(patches::add);
      }
      List<StoredFile> files = time.spend(WorkTime.Work.WRITE, file::commit).stream().toList();
      return new BlockResult(patches, dropped, files, time, null);
    }
  }

  private Optional<Patch> write(
      Scene scene,
      Candidate at,
      Map<String, BandImage> images,
      Map<String, BandImage> maps,
      PixelFile file) {
    Map<String, Statistics> statistics = new LinkedHashMap<>();
    images.forEach((band, image) -> statistics.put(band, image.statistics()));
    // Only measures count: 0 is also black in TCI, and can be a true value of AOT and WVP.
    if (recipe.dropNoData()
        && statistics.entrySet().stream()
            .anyMatch(
                band ->
                    band.getValue().missing() > 0
                        && scene.band(band.getKey()).type().isMeasure())) {
      drop(DropReason.NO_DATA);
      return Optional.empty();
    }
    scene.quality().ifPresent(band -> images.put(band.name(), requireNonNull(at.flags)));
    images.putAll(maps);
    String id = Patch.id(scene, at.place.column(), at.place.row());
    file.write(id, images);
    onPatch.run();
    return Optional.of(
        new Patch(
            id,
            at.place.column(),
            at.place.row(),
            grid.square(at.place),
            at.quality,
            statistics,
            at.coverages,
            labels.anchors(at.place, at.coverages)));
  }

  private PatchCutter cutter(List<Band> bands, List<Candidate> candidates) {
    double resolution = recipe.placementOrOwn().resolution();
    IdentityHashMap<Band, Integer> cells = new IdentityHashMap<>();
    bands.forEach(band -> cells.put(band, grid.cells(resolution > 0 ? resolution : band.metres())));
    return new PatchCutter(
        shared.storage(),
        grid,
        candidates.stream().map(Candidate::place).toList(),
        bands,
        band -> requireNonNull(cells.get(band)));
  }

  private BandImage image(PatchCutter cutter, Band band, int index, Candidate at) {
    List<Tile> channels = Tiles.bands(cutter.cut(band, index));
    return new BandImage(
        channels,
        epsg(),
        Grid.over(grid.square(at.place), Tiles.width(channels.get(0))),
        band.scaling(),
        band.noData());
  }

  private int epsg() {
    return grid.crs().epsg().orElseThrow();
  }

  private void drop(DropReason reason) {
    dropped.merge(reason, 1L, Long::sum);
    onPatch.run();
  }
}
