package org.landloom.analysis.phenology.summary;

import java.util.Locale;

/** What is computed for each pixel over the years, in the order of a summary's bands. */
enum Statistic {
  MEAN("Mean"),
  SD("Standard deviation"),
  TREND("Trend"),
  YEARS("Years");

  private final String title;

  Statistic(String title) {
    this.title = title;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  String title() {
    return title;
  }
}
