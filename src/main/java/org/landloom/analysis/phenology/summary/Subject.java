package org.landloom.analysis.phenology.summary;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.landloom.analysis.phenology.fit.Clock;
import org.landloom.analysis.phenology.fit.Parameter;
import org.landloom.format.tiff.CogLayout;
import org.landloom.grid.Window;
import org.landloom.run.BadInputException;
import org.landloom.storage.Storage;

/**
 * What is summarised: a run, or its difference from a baseline.
 *
 * @param years those that both have
 */
record Subject(
    FinishedRun run,
    @Nullable FinishedRun baseline,
    List<Integer> years,
    List<Parameter> parameters)
    implements Serializable {
  private static final List<Parameter> USUAL =
      List.of(
          Parameter.START, Parameter.END, Parameter.LENGTH, Parameter.PEAK, Parameter.AMPLITUDE);

  /** Takes one run, or the second of two less the first. */
  static Subject of(List<FinishedRun> runs, List<Parameter> asked) {
    FinishedRun first = runs.get(0);
    FinishedRun last = runs.get(runs.size() - 1);
    List<Integer> shared = first.years().stream().filter(last.years()::contains).toList();
    if (!first.frame().grid().matches(last.frame().grid())
        || !first.frame().crs().equals(last.frame().crs())) {
      throw new BadInputException(
          "%s (%s) and %s (%s) are on different grids. Run both with the same --crs, --resolution and --area."
              .formatted(first.name(), first.frame(), last.name(), last.frame()));
    } else if (shared.isEmpty()) {
      throw new BadInputException(
          first.name()
              + " and "
              + last.name()
              + " have no year in common. Give runs of one period.");
    }
    return new Subject(
        last, runs.size() == 1 ? null : first, shared, asked.isEmpty() ? USUAL : asked);
  }

  boolean isDifference() {
    return baseline != null;
  }

  /** Returns the statistics that get a map. */
  List<Statistic> mapped() {
    return isDifference()
        ? List.of(Statistic.MEAN)
        : List.of(Statistic.MEAN, Statistic.SD, Statistic.TREND);
  }

  String title() {
    return baseline == null ? run.described() : run.described() + " minus " + baseline.described();
  }

  String unit(Parameter parameter, Statistic statistic) {
    String unit =
        parameter.isTime() && (isDifference() || statistic != Statistic.MEAN)
            ? "days"
            : parameter.unit().replace("index", isDifference() ? "index" : run.record().index());
    return statistic == Statistic.TREND ? unit + " a year" : unit;
  }

  CogLayout layout() {
    return CogLayout.ofMeasures(
        run.frame().grid(),
        run.frame().crs(),
        Stream.of(Statistic.values()).map(Statistic::label).toList());
  }

  float[][] read(Storage storage, int year, Window tile) {
    float[][] values = run.read(storage, year, tile, parameters);
    if (baseline != null) {
      float[][] taken = baseline.read(storage, year, tile, parameters);
      for (int band = 0; band < values.length; band++) {
        boolean time = parameters.get(band).isTime();
        for (int i = 0; i < tile.size(); i++) {
          float difference = values[band][i] - taken[band][i];
          // Times over half a year apart are of different seasons.
          values[band][i] =
              time && Math.abs(difference) > Clock.DAYS.year() / 2 ? Float.NaN : difference;
        }
      }
    }
    return values;
  }
}
