/** Internal. The job that classifies land cover on each date, and maps and counts what changed. */
package org.landloom.analysis.change;
