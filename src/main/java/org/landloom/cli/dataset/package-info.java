/**
 * The commands that make, query, check and export archives, and that label footprints. Start with
 * {@link org.landloom.cli.dataset.PatchesCommand}.
 */
package org.landloom.cli.dataset;
