/**
 * What label layers mean: their legends, their class fields and their columns. Start with {@link
 * org.landloom.label.legend.LabelLayer}.
 */
package org.landloom.label.legend;
