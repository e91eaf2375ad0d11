package org.landloom.analysis.phenology.fit;

import java.util.Locale;

/** How a curve is fitted to the samples. */
public enum Method {
  SG("Savitzky-Golay"),
  AG("asymmetric Gaussian"),
  DL("double logistic"),
  /** For a series that is smooth already. */
  NONE("no fit");

  private final String title;

  Method(String title) {
    this.title = title;
  }

  /** Returns the name in settings. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the name in words. */
  public String title() {
    return title;
  }
}
