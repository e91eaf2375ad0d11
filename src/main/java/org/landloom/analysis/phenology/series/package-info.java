/**
 * Seasons of series in CSV files and in TIMESAT's formats. Start with {@link
 * org.landloom.analysis.phenology.series.SeriesJob}.
 */
package org.landloom.analysis.phenology.series;
