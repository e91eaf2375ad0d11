/**
 * Labelling the footprints of a file into a file. Start with {@link
 * org.landloom.label.files.LabelJob}.
 */
package org.landloom.label.files;
