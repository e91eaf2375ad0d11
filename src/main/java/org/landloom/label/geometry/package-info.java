/**
 * Exact areas and class maps from polygon rings, without Spark and without an overlay. Start with
 * {@link org.landloom.label.geometry.Cover}.
 */
package org.landloom.label.geometry;
