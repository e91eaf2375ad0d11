/** The main job: products in, a labelled archive of patches out. Internal. */
package org.landloom.dataset.patch;
