/**
 * The labelling API: {@link org.landloom.label.Labeller} gives a DataFrame of footprints the
 * classes and area shares of any {@link org.landloom.label.PolygonLayer}. The packages below are
 * internal. Start with {@link org.landloom.label.Labeller}.
 */
package org.landloom.label;
