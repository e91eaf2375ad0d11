/** What every job needs to run: settings, progress, errors and the Spark session. Internal. */
package org.landloom.run;
