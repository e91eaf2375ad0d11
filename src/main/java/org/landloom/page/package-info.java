/** Internal. What people look at: HTML pages, maps and charts, in one style. */
package org.landloom.page;
