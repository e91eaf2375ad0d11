/**
 * A page that shows what is in an archive. Start with {@link
 * org.landloom.dataset.report.ReportJob}.
 */
package org.landloom.dataset.report;
