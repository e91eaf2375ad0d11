/**
 * Finds the seasons of one series, after Jönsson and Eklundh (2002, 2004). Knows no file and no
 * Spark. Start with {@link org.landloom.analysis.phenology.fit.SeasonFinder}.
 */
package org.landloom.analysis.phenology.fit;
