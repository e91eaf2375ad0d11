/** Seasons of series in CSV files and in TIMESAT's formats. */
package org.landloom.analysis.phenology.series;
