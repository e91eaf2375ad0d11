/**
 * The polygons of a label layer: from a file, a DataFrame or a prepared folder. Start with {@link
 * org.landloom.label.reference.Reference}.
 */
package org.landloom.label.reference;
