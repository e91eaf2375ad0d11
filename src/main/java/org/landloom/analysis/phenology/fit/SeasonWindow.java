package org.landloom.analysis.phenology.fit;

/**
 * Where a season roughly lies, in times.
 *
 * @param before with {@code after}: the neighbouring peaks, or as far as the season may reach
 * @param left with {@code right}: the troughs
 * @param complete false if the series begins or ends within it
 */
record SeasonWindow(
    double before, double left, double peak, double right, double after, boolean complete) {}
