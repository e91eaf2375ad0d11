/**
 * Making training sets: cutting patches, keeping them in an archive, exporting and showing it.
 * Start with {@link org.landloom.dataset.patch.PatchJob}.
 */
package org.landloom.dataset;
