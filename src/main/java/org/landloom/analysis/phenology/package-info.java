/**
 * What the jobs on vegetation seasons share: their settings, and the record of a run. Start with
 * {@link org.landloom.analysis.phenology.RunSettings}.
 */
package org.landloom.analysis.phenology;
