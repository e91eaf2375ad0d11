package org.landloom.analysis.phenology.fit;

import java.util.Arrays;
import java.util.List;

/**
 * Fits a local function around each peak and each trough, and blends neighbours on the flank
 * between them.
 */
final class MergedFit {
  private final FitSettings settings;
  private final ModelFunction model;
  private final LeastSquares solver;
  private final Samples samples;
  private final Curve rough;

  MergedFit(FitSettings settings, Samples samples, Curve rough) {
    this.settings = settings;
    this.model = settings.method() == Method.DL ? ModelFunction.LOGISTIC : ModelFunction.GAUSSIAN;
    this.solver = new LeastSquares(model);
    this.samples = samples;
    this.rough = rough;
  }

  /** Fills the curve as far as the seasons reach, and with NaN elsewhere. */
  void fit(List<SeasonWindow> seasons, Curve curve) {
    Arrays.fill(curve.values, Double.NaN);
    LocalFit shared = null;
    for (int i = 0; i < seasons.size(); i++) {
      SeasonWindow season = seasons.get(i);
      LocalFit left =
          shared == null
              ? trough(season.before(), season.left(), season.peak()).solve(solver, settings)
              : shared;
      LocalFit peak = peak(season).solve(solver, settings);
      LocalFit right =
          trough(season.peak(), season.right(), season.after()).solve(solver, settings);
      boolean leads = i < seasons.size() - 1 && seasons.get(i + 1).peak() == season.after();
      if (shared == null) {
        blend(curve, left, left, season.before(), season.left(), season.left());
      }
      blend(curve, left, peak, season.left(), halfway(season.left(), season.peak()), season.peak());
      blend(
          curve,
          peak,
          right,
          season.peak(),
          halfway(season.right(), season.peak()),
          season.right());
      if (!leads) {
        blend(curve, right, right, season.right(), season.right(), season.after());
      }
      shared = leads ? right : null;
    }
  }

  /** Returns the unsolved fit around a season's peak. */
  LocalFit peak(SeasonWindow season) {
    return new LocalFit(model, samples, season.left(), season.right(), true)
        .guess(
            halfway(season.left(), season.peak()),
            halfway(season.right(), season.peak()),
            (rough.at(season.left()) + rough.at(season.right())) / 2,
            rough.at(season.peak()),
            samples.spacing);
  }

  /** A side that does not climb, as where the series ends, has its flank outside the window. */
  private LocalFit trough(double from, double trough, double to) {
    double bottom = rough.at(trough);
    double top = Math.max(rough.at(from), rough.at(to));
    double least = bottom + 0.3 * (top - bottom);
    return new LocalFit(model, samples, from, to, false)
        .guess(
            rough.at(from) > least ? halfway(trough, from) : from - 0.3 * (to - from),
            rough.at(to) > least ? halfway(trough, to) : to + 0.3 * (to - from),
            top,
            bottom,
            samples.spacing);
  }

  private double halfway(double low, double high) {
    int bottom = rough.index(low);
    int top = rough.index(high);
    return rough.crossing(bottom, top, (rough.values[bottom] + rough.values[top]) / 2);
  }

  private static void blend(
      Curve curve, LocalFit first, LocalFit second, double from, double middle, double to) {
    double reach = Math.max(1e-9, Math.min(middle - from, to - middle) / 2);
    for (int i = curve.index(from), end = curve.index(to); i <= end; i++) {
      double time = curve.time(i);
      double along = (time - middle + reach) / (2 * reach);
      if (along <= 0 || along >= 1) {
        curve.values[i] = (along <= 0 ? first : second).at(time);
      } else {
        double share = along * along * (3 - 2 * along);
        curve.values[i] = (1 - share) * first.at(time) + share * second.at(time);
      }
    }
  }
}
