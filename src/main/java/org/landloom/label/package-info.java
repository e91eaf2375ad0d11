/**
 * The labelling API: {@link org.landloom.label.Labeller} gives a DataFrame of footprints the
 * classes and area shares of any {@link org.landloom.label.PolygonLayer}. The packages below are
 * internal.
 */
package org.landloom.label;
