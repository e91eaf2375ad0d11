package org.landloom.scene;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.landloom.grid.Frame;
import org.landloom.run.BadInputException;
import org.landloom.scene.sensor.BandNames;
import org.landloom.scene.sensor.Sensor;
import org.landloom.scene.sensor.SensorBand;
import org.landloom.storage.Storage;

/**
 * A sensor, a time and named bands, described without reading their pixels. Every command gets its
 * scenes from {@link org.landloom.scene.input.SceneFinder}, so a file means the same to all.
 *
 * @param path its folder, its file, or a glob for its band files
 * @param bands in {@link BandNames#ORDER}; never empty
 * @param step its place from 1 among several dates in the same files, or 0
 */
public record Scene(
    String id, Path path, Sensor sensor, Acquisition acquisition, List<Band> bands, int step)
    implements Serializable {
  /** Sorts the bands. */
  public Scene {
    bands = bands.stream().sorted(Comparator.comparing(Band::name, BandNames.ORDER)).toList();
  }

  /** Returns what to call it in messages. */
  public String shown() {
    return Storage.display(path);
  }

  /** Returns what tells it from any other scene. */
  public String location() {
    return shown() + (isOfStack() ? "#" + step : "");
  }

  /** Tells whether it is one of several dates in the same files. */
  public boolean isOfStack() {
    return step > 0;
  }

  /** Returns its day in UTC, if that is known. */
  public Optional<LocalDate> date() {
    return Optional.ofNullable(acquisition.sensingTime())
        .map(time -> LocalDate.ofInstant(time, ZoneOffset.UTC));
  }

  /** Returns the grid of its finest band. */
  public Frame frame() {
    return finest(bands);
  }

  /** Returns the finest grid among the bands with some names. */
  public Frame frame(List<String> names) {
    return finest(names.stream().map(this::band).toList());
  }

  private static Frame finest(List<Band> some) {
    return some.stream()
        .map(Band::frame)
        .min(Comparator.comparingDouble(frame -> frame.grid().cellWidth()))
        .orElseThrow();
  }

  /** Returns the band that {@link SensorBand#answersTo} a name, if there is one. */
  public Optional<Band> find(String name) {
    return bands.stream()
        .filter(band -> band.name().equals(name))
        .findFirst()
        .or(() -> bands.stream().filter(band -> band.type().answersTo(name)).findFirst());
  }

  /** Tells whether it has a band for each of some names. */
  public boolean has(List<String> names) {
    return names.stream().allMatch(name -> find(name).isPresent());
  }

  /** Returns a band, or throws {@link BadInputException}. */
  public Band band(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s has no %s band, only: %s. %s"
                        .formatted(
                            shown(),
                            name,
                            names(", "),
                            sensor.isKnown()
                                ? "Add its file if " + sensor + " has that band."
                                : "Give that band's file too, or name a stack's bands in order, as"
                                    + " in --bands blue,green,red,nir.")));
  }

  /** Returns the band with the sensor's flags, if there is one. */
  public Optional<Band> quality() {
    return find(SensorBand.QUALITY);
  }

  private String names(String separator) {
    return bands.stream().map(Band::name).collect(Collectors.joining(separator));
  }

  /**
   * Returns this with the bands that a user chose, under the names given unless those are Landsat's
   * numbers, or else with all spectral ones. The quality band always stays.
   */
  public Scene select(List<String> names) {
    List<String> absent = names.stream().filter(name -> find(name).isEmpty()).toList();
    if (!absent.isEmpty()) {
      throw new BadInputException(
          "%s has no band %s. Choose with --bands from %s."
              .formatted(shown(), String.join(",", absent), names(",")));
    }
    List<Band> chosen =
        new ArrayList<>(
            names.stream()
                .map(name -> BandNames.isNumbered(name) ? band(name) : band(name).called(name))
                .distinct()
                .toList());
    bands.stream().filter(band -> names.isEmpty() && band.type().isSpectral()).forEach(chosen::add);
    if (chosen.isEmpty()) {
      throw new BadInputException(
          "%s has no spectral band, only: %s. Name its bands with --bands."
              .formatted(shown(), names(", ")));
    }
    quality().filter(band -> !chosen.contains(band)).ifPresent(chosen::add);
    return with(chosen);
  }

  /** Returns this with other bands. */
  public Scene with(List<Band> others) {
    return new Scene(id, path, sensor, acquisition, others, step);
  }

  /** Returns this with each band changed. */
  public Scene map(UnaryOperator<Band> change) {
    return with(bands.stream().map(change).toList());
  }

  /** Returns this on another day. */
  public Scene on(LocalDate day) {
    return new Scene(id, path, sensor, acquisition.on(day), bands, step);
  }
}
