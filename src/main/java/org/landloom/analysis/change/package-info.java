/**
 * Classifying land cover on each date, and mapping and counting what changed. Start with {@link
 * org.landloom.analysis.change.ChangeJob}.
 */
package org.landloom.analysis.change;
