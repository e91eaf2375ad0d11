/**
 * Writing a spectral index for each date. Start with {@link org.landloom.analysis.index.IndexJob}.
 */
package org.landloom.analysis.index;
