/**
 * The main job: products in, a labelled archive of patches out. Start with {@link
 * org.landloom.dataset.patch.PatchJob}.
 */
package org.landloom.dataset.patch;
