/** Writes an archive in the forms that training code and databases open. Internal. */
package org.landloom.dataset.export;
