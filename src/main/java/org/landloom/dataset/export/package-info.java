/**
 * Writes an archive in the forms that training code and databases open. Start with {@link
 * org.landloom.dataset.export.ExportJob}.
 */
package org.landloom.dataset.export;
