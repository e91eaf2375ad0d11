/**
 * What the jobs on vegetation seasons share: their settings, the record of a run, and TIMESAT's
 * files.
 */
package org.landloom.analysis.phenology;
