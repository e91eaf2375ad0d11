/** A page that shows what is in an archive. Internal. */
package org.landloom.dataset.report;
