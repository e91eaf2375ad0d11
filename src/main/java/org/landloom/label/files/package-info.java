/** Labelling from file to file, and the preparation of a reference layer. Internal. */
package org.landloom.label.files;
