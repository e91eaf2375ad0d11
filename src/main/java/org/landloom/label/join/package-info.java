/**
 * Brings blocks of footprints and the reference pieces under them together, on Spark. Start with
 * {@link org.landloom.label.join.BlockJoin}.
 */
package org.landloom.label.join;
