/**
 * Mapping indices, land cover change and vegetation seasons. Start with {@link
 * org.landloom.analysis.index.IndexJob}, the shortest of the jobs.
 */
package org.landloom.analysis;
