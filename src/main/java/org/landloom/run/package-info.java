/**
 * What every job needs to run: settings, progress, errors and the Spark session. Start with {@link
 * org.landloom.run.Settings}.
 */
package org.landloom.run;
