/**
 * Summaries, comparisons and validations of finished runs, and the plot of one place. Start with
 * {@link org.landloom.analysis.phenology.summary.SummaryJob}.
 */
package org.landloom.analysis.phenology.summary;
