/**
 * Exact areas and class maps from polygon rings, without Spark and without an overlay. Internal.
 */
package org.landloom.label.geometry;
