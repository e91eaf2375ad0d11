/** Summaries, comparisons and validations of finished runs, and the plot of one place. */
package org.landloom.analysis.phenology.summary;
