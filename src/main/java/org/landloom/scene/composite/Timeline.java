package org.landloom.scene.composite;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.landloom.format.tiff.CogPart;
import org.landloom.grid.Frame;
import org.landloom.grid.Warp;
import org.landloom.grid.Window;
import org.landloom.scene.BandSource;
import org.landloom.scene.Scene;
import org.locationtech.jts.geom.Envelope;

/** The images of a run: one for each period, in order, all on one grid. */
public record Timeline(Reading reading, List<Composite> composites) implements Serializable {
  /** Returns the grid. */
  public Frame frame() {
    return reading.frame();
  }

  /** Returns the files of its scenes. */
  public List<Path> files() {
    return composites.stream()
        .flatMap(date -> date.sources().stream())
        .map(source -> source.file().path())
        .distinct()
        .toList();
  }

  /** Returns the names of its sensors. */
  public String sensors() {
    return composites.stream()
        .flatMap(date -> date.scenes().stream())
        .map(scene -> scene.sensor().name())
        .distinct()
        .collect(Collectors.joining(", "));
  }

  /** Tells whether any input is cheaper to read in whole rows than in squares. */
  public boolean isStriped() {
    return composites.stream()
        .flatMap(composite -> composite.sources().stream())
        .anyMatch(BandSource::striped);
  }

  /** Returns the blocks that tasks work on. */
  public List<Window> blocks() {
    return frame().grid().all().tiles(CogPart.SIDE * (isStriped() ? 4 : 1), CogPart.SIDE);
  }

  /**
   * Returns the same dates with only the scenes near a window, which is all that its task needs.
   */
  public Timeline within(Window window) {
    Map<Frame, Boolean> near = new HashMap<>();
    Predicate<Scene> touches =
        scene ->
            near.computeIfAbsent(
                scene.frame(reading.bands()),
                own -> new Warp(own, frame()).source(window).isPresent());
    return new Timeline(
        reading,
        composites.stream()
            .map(
                composite ->
                    new Composite(
                        composite.date(), composite.scenes().stream().filter(touches).toList()))
            .toList());
  }

  /** Says which two dates share no ground, if these do not. */
  public Optional<String> gapBetween(Composite first, Composite second) {
    List<Envelope> others = bounds(second);
    if (bounds(first).stream()
        .anyMatch(
            box -> others.stream().anyMatch(other -> box.intersection(other).getArea() > 0))) {
      return Optional.empty();
    }
    return Optional.of(
        "%s (%s) and %s (%s) do not overlap"
            .formatted(
                first.scenes().get(0).shown(),
                first.date(),
                second.scenes().get(0).shown(),
                second.date()));
  }

  private List<Envelope> bounds(Composite composite) {
    return composite.scenes().stream()
        .map(scene -> scene.frame(reading.bands()))
        .distinct()
        .map(
            own ->
                own.boundsIn(frame().crs(), frame().grid().bounds())
                    .intersection(frame().grid().bounds()))
        .toList();
  }
}
