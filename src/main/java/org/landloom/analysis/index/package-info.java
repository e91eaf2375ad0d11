/** Internal. The job that writes a spectral index for each date. */
package org.landloom.analysis.index;
